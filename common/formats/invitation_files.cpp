#include "common/formats/invitation_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "common/formats/links.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// RFC 5545, 3.3.11. Other control characters have no escape there, and are left out.
std::string ics_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '\\' || c == ';' || c == ',' || c == '\n') escaped += '\\';
    if (c == '\n') escaped += 'n';
    if (static_cast<unsigned char>(c) >= 0x20 ? c != 0x7F : c == '\t') escaped += c;
  }
  return escaped;
}

std::string ics_parameter(std::string text) {
  std::erase_if(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; });
  std::ranges::replace(text, '"', '\'');
  return '"' + text + '"';
}

std::string ics_time(Seconds time) {
  std::string text = utc_text(time);
  std::erase_if(text, [](char c) { return c == '-' || c == ':'; });
  return text;
}

// 3.1: at most 75 bytes a line, and no character is split.
void append_line(std::string& ics, std::string_view line) {
  for (std::size_t room = 75; line.size() > room; room = 74) {
    while ((static_cast<unsigned char>(line[room]) & 0xC0U) == 0x80) --room;
    ics.append(line.substr(0, room)).append("\r\n ");
    line.remove_prefix(room);
  }
  ics.append(line).append("\r\n");
}

// Nothing is to be sent by the reader's own calendar server: almanac gives each person their invitation itself.
std::string person_line(const std::string& property, const Contact& contact, std::string_view parameters = {}) {
  return fmt::format("{}{}{};SCHEDULE-AGENT=CLIENT:mailto:{}", property,
                     contact.name.empty() ? "" : ";CN=" + ics_parameter(contact.name), parameters,
                     ics_text(contact.email));
}

class EventWriter {
 public:
  explicit EventWriter(const Timetable& timetable) : plan_(timetable.plan) {
    for (const Contact& person : timetable.people) addresses_[person.name] = person.email;
  }

  // For one who no longer comes: cancelled, and without the others' names, the notes or the link.
  std::string dropped(Invite invite) const {
    invite.cancelled = true;
    invite.attendees.clear();
    invite.notes = invite.link = "";
    return event(invite);
  }

  std::string event(const Invite& invite) const {
    std::string ics;
    for (const std::string& line :
         {std::string("BEGIN:VEVENT"), "UID:" + ics_text(invite.uid), "DTSTAMP:" + ics_time(plan_.now),
          "SEQUENCE:" + std::to_string(invite.sequence), "DTSTART:" + ics_time(invite.time.begins),
          "DTEND:" + ics_time(invite.time.ends), "SUMMARY:" + ics_text(invite.title),
          std::string(invite.cancelled ? "STATUS:CANCELLED" : "STATUS:CONFIRMED")}) {
      append_line(ics, line);
    }
    if (!invite.place.empty()) append_line(ics, "LOCATION:" + ics_text(invite.place));
    // RFC 5545, 3.8.4.3: an event with attendees must have an organizer.
    const bool organized = !plan_.organizer.email.empty();
    if (organized) append_line(ics, person_line("ORGANIZER", plan_.organizer));
    std::vector<std::string> people;
    for (const std::string& name : invite.attendees) {
      const auto address = addresses_.find(name);
      if (address == addresses_.end()) continue;
      people.push_back(name);
      if (!organized || address->second.empty()) continue;
      const bool optional = std::ranges::count(invite.optional, name) > 0;
      append_line(ics, person_line("ATTENDEE", {name, address->second},
                                   optional ? ";ROLE=OPT-PARTICIPANT" : ";ROLE=REQ-PARTICIPANT"));
    }
    if (is_link(invite.link)) append_line(ics, "URL:" + invite.link);
    // Many calendar programs do not show URL. The people come first, where `Company` looks for them.
    std::vector<std::string> paragraphs{invite.link, invite.notes};
    std::erase(paragraphs, "");
    if (people.size() > (paragraphs.empty() ? 1 : 0))
      paragraphs.insert(paragraphs.begin(), "With " + listed(people, 100));
    if (!paragraphs.empty()) append_line(ics, "DESCRIPTION:" + ics_text(joined(paragraphs, "\n\n")));
    append_line(ics, "END:VEVENT");
    return ics;
  }

 private:
  const PlanFacts& plan_;
  std::map<std::string, std::string> addresses_;
};

// RFC 5545, 3.6: a calendar must have a component. A time zone is one that adds nothing to the reader's week.
std::string as_calendar(const std::string& components) {
  constexpr const char* kUtc =
      "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\nTZOFFSETFROM:+0000\r\n"
      "TZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n";
  return "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//almanac//meeting scheduler//EN\r\nCALSCALE:GREGORIAN\r\n" +
         (components.empty() ? kUtc : components) + "END:VCALENDAR\r\n";
}

}  // namespace

std::string invites_to_ics(const Timetable& timetable, const std::vector<Invite>& invites) {
  const EventWriter writer(timetable);
  std::string events;
  for (const Invite& invite : invites) events += writer.event(invite);
  return as_calendar(events);
}

std::map<std::string, std::string> personal_ics(const Timetable& timetable, const std::vector<Invite>& invites) {
  const EventWriter writer(timetable);
  std::map<std::string, std::string> files;
  for (const Contact& person : timetable.people) files[person.name];
  for (const Invite& invite : invites) {
    const std::string event = writer.event(invite);
    for (const std::string& name : invite.attendees) files[name] += event;
    for (const std::string& name : invite.dropped) files[name] += writer.dropped(invite);
  }
  for (auto& [name, text] : files) text = as_calendar(text);
  return files;
}

std::string busy_time_to_ics(const Calendar& calendar, const std::vector<Slot>& busy, Seconds now) {
  std::string ics = fmt::format("BEGIN:VFREEBUSY\r\nUID:busy-time\r\nDTSTAMP:{}\r\n", ics_time(now));
  for (auto first = busy.begin(); first != busy.end();) {
    const auto last = std::adjacent_find(first, busy.end(), [](Slot slot, Slot next) { return next > slot + 1; });
    const auto end = last == busy.end() ? last : last + 1;
    ics += fmt::format("FREEBUSY:{}/{}\r\n", ics_time(calendar.utc(*first)), ics_time(calendar.utc(*(end - 1) + 1)));
    first = end;
  }
  return as_calendar(ics + "END:VFREEBUSY\r\n");
}

}  // namespace almanac
