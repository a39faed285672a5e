#include "common/formats/invitation_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "common/formats/ics_lines.hpp"
#include "common/formats/ics_series.hpp"
#include "common/formats/links.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// Nothing is to be sent by the reader's own calendar server: almanac gives each person their invitation itself.
std::string person_line(const std::string& property, const Contact& contact, std::string_view parameters = {}) {
  return fmt::format("{}{}{};SCHEDULE-AGENT=CLIENT:mailto:{}", property,
                     contact.name.empty() ? "" : ";CN=" + ics_parameter(contact.name), parameters,
                     ics_text(contact.email));
}

// For one who no longer comes: cancelled, and without the others' names, the notes or the link.
Invite as_dropped(Invite invite) {
  invite.cancelled = true;
  invite.attendees.clear();
  invite.notes = invite.link = "";
  return invite;
}

class EventWriter {
 public:
  explicit EventWriter(const Timetable& timetable) : plan_(timetable.plan), zone_(timetable.calendar, timetable.plan) {
    for (const Contact& person : timetable.people) addresses_[person.name] = person.email;
  }

  // `past` has what else the reader was sent. A series that is written needs its past occurrences too.
  std::string events(const std::vector<Invite>& invites, const std::vector<Invite>& past) const {
    std::string ics;
    std::map<std::string, std::vector<Invite>> series;
    for (const Invite& invite : invites) {
      if (invite.series) series[invite.uid].push_back(invite);
      if (!invite.series)
        ics += event({invite, {"DTSTART:" + ics_time(invite.time.begins), "DTEND:" + ics_time(invite.time.ends)}});
    }
    for (const Invite& invite : past) {
      if (invite.series && series.contains(invite.uid)) series[invite.uid].push_back(invite);
    }
    for (auto& [uid, occurrences] : series) {
      for (const IcsEvent& part : events_of_series(std::move(occurrences), zone_)) ics += event(part);
    }
    return series.empty() ? ics : zone_.definition() + ics;
  }

 private:
  std::string event(const IcsEvent& part) const {
    const Invite& invite = part.invite;
    std::vector<std::string> lines{"BEGIN:VEVENT", "UID:" + ics_text(invite.uid), "DTSTAMP:" + ics_time(plan_.now),
                                   "SEQUENCE:" + std::to_string(invite.sequence)};
    std::ranges::copy(part.timing, std::back_inserter(lines));
    lines.insert(lines.end(),
                 {"SUMMARY:" + ics_text(invite.title), invite.cancelled ? "STATUS:CANCELLED" : "STATUS:CONFIRMED"});
    std::string ics;
    for (const std::string& line : lines) append_line(ics, line);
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

  const PlanFacts& plan_;
  IcsZone zone_;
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

std::string invites_to_ics(const Timetable& timetable, const std::vector<Invite>& invites,
                           const std::vector<Invite>& past) {
  return as_calendar(EventWriter(timetable).events(invites, past));
}

std::map<std::string, std::string> personal_ics(const Timetable& timetable, const std::vector<Invite>& invites,
                                                const std::vector<Invite>& past) {
  const auto by_reader = [](const std::vector<Invite>& all) {
    std::map<std::string, std::vector<const Invite*>> lists;
    for (const Invite& invite : all) {
      for (const auto* names : {&invite.attendees, &invite.dropped}) {
        for (const std::string& name : *names) lists[name].push_back(&invite);
      }
    }
    return lists;
  };
  const auto as_seen_by = [](const std::string& name, const std::vector<const Invite*>& sent) {
    std::vector<Invite> seen;
    seen.reserve(sent.size());
    for (const Invite* invite : sent)
      seen.push_back(std::ranges::count(invite->dropped, name) > 0 ? as_dropped(*invite) : *invite);
    return seen;
  };
  auto present = by_reader(invites);
  auto earlier = by_reader(past);
  for (const Contact& person : timetable.people) present[person.name];
  const EventWriter writer(timetable);
  std::map<std::string, std::string> files;
  for (const auto& [name, sent] : present)
    files[name] = as_calendar(writer.events(as_seen_by(name, sent), as_seen_by(name, earlier[name])));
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
