#include "common/formats/invitations/invitation_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "common/formats/invitations/ics_lines.hpp"
#include "common/record/invites.hpp"
#include "common/record/volumes.hpp"
#include "common/support/links.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// Nothing is to be sent by the reader's own calendar server: almanac gives each person their invitation itself.
std::string person_line(const std::string& property, const Contact& contact, std::string_view parameters = {}) {
  return fmt::format("{}{}{};SCHEDULE-AGENT=CLIENT:mailto:{}", property,
                     contact.name.empty() ? "" : ";CN=" + ics_parameter(contact.name), parameters,
                     ics_text(contact.email));
}

// RFC 5545, 3.6: a calendar must have a component. A time zone is one that adds nothing to the reader's week.
std::string as_calendar(const std::string& components) {
  constexpr const char* kUtc =
      "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\nTZOFFSETFROM:+0000\r\n"
      "TZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n";
  return "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//almanac//meeting scheduler//EN\r\nCALSCALE:GREGORIAN\r\n" +
         (components.empty() ? kUtc : components) + "END:VCALENDAR\r\n";
}

}  // namespace

std::string InvitationWriter::calendar_of(const std::vector<Invite>& invites, const std::vector<Invite>& past) const {
  std::string ics;
  std::map<std::string, std::vector<Invite>> volumes;
  for (const Invite& invite : invites) {
    if (invite.series) volumes[event_uid(invite)].push_back(invite);
    if (!invite.series) ics += event({invite, timing_of(invite.time)});
  }
  for (const Invite& invite : past) {
    if (const auto volume = volumes.find(event_uid(invite)); invite.series && volume != volumes.end())
      volume->second.push_back(invite);
  }
  std::map<std::string, IcsZone> zones;
  for (auto& [uid, occurrences] : volumes) {
    const Invite& latest = latest_of(occurrences);
    const std::string name = latest.series->repeat.zone;
    const IcsZone& zone =
        (zones.contains(name) ? zones.find(name) : zones.emplace(name, zone_of(latest)).first)->second;
    for (const IcsEvent& part : events_of_series(std::move(occurrences), zone)) ics += event(part);
  }
  std::string definitions;
  for (const auto& [name, zone] : zones) definitions += zone.definition();
  return as_calendar(definitions + ics);
}

std::string InvitationWriter::calendar_of(const IcsEvent& part) const {
  return as_calendar((part.invite.series ? zone_of(part.invite).definition() : "") + event(part));
}

// Many calendar programs do not show URL. The people come first, where `Company` looks for them.
std::string InvitationWriter::description_of(const Invite& invite) const {
  std::vector<std::string> people = invite.attendees;
  std::erase_if(people, [&](const std::string& name) { return !letterhead_.emails.contains(name); });
  std::vector<std::string> paragraphs{invite.link, invite.notes};
  std::erase(paragraphs, "");
  if (people.size() > (paragraphs.empty() ? 1 : 0))
    paragraphs.insert(paragraphs.begin(), "With " + listed(people, 100));
  return joined(paragraphs, "\n\n");
}

std::string InvitationWriter::event(const IcsEvent& part) const {
  const Invite& invite = part.invite;
  std::vector<std::string> lines{"BEGIN:VEVENT", "UID:" + ics_text(event_uid(invite)), "DTSTAMP:" + ics_time(now_),
                                 "SEQUENCE:" + std::to_string(invite.sequence)};
  std::ranges::copy(part.timing, std::back_inserter(lines));
  lines.insert(lines.end(),
               {"SUMMARY:" + ics_text(invite.title), invite.cancelled ? "STATUS:CANCELLED" : "STATUS:CONFIRMED"});
  std::string ics;
  for (const std::string& line : lines) append_line(ics, line);
  if (!invite.place.empty()) append_line(ics, "LOCATION:" + ics_text(invite.place));
  // RFC 5545, 3.8.4.3: an event with attendees must have an organizer.
  const bool organized = !letterhead_.organizer.email.empty();
  if (organized) append_line(ics, person_line("ORGANIZER", letterhead_.organizer));
  for (const std::string& name : invite.attendees) {
    const auto email = letterhead_.emails.find(name);
    if (!organized || email == letterhead_.emails.end() || email->second.empty()) continue;
    const bool optional = is_in(name, invite.optional);
    append_line(ics, person_line("ATTENDEE", {name, email->second},
                                 optional ? ";ROLE=OPT-PARTICIPANT" : ";ROLE=REQ-PARTICIPANT"));
  }
  if (is_link(invite.link)) append_line(ics, "URL:" + invite.link);
  if (const std::string text = description_of(invite); !text.empty()) append_line(ics, "DESCRIPTION:" + ics_text(text));
  append_line(ics, "END:VEVENT");
  return ics;
}

InvitesByReader::InvitesByReader(const std::vector<Invite>& invites) {
  for (const Invite& invite : invites) {
    for (const auto* names : {&invite.attendees, &invite.dropped}) {
      for (const std::string& name : *names) lists_[name].push_back(&invite);
    }
  }
}

std::vector<Invite> InvitesByReader::of(const std::string& name) const {
  std::vector<Invite> own;
  if (!lists_.contains(name)) return own;
  const auto has_dropped_them = [&](const Invite& invite) { return is_in(name, invite.dropped); };
  for (const Invite* invite : lists_.at(name)) {
    if (has_dropped_them(*invite)) {
      std::ranges::copy_if(farewells_of(*invite), std::back_inserter(own), has_dropped_them);
    } else {
      Invite& copy = own.emplace_back(*invite);
      copy.attendees = invite->all_named();
      copy.dropped.clear();
      copy.farewells.clear();
      if (invite->own_sequences.contains(name)) copy.sequence = std::max(copy.sequence, invite->own_sequences.at(name));
    }
  }
  return own;
}

std::vector<std::string> InvitesByReader::readers() const {
  return mapped(lists_, [](const auto& list) { return list.first; });
}

std::map<std::string, std::string> personal_ics(const Timetable& timetable, const std::vector<Invite>& invites,
                                                const std::vector<Invite>& past) {
  const InvitesByReader present(invites);
  const InvitesByReader earlier(past);
  std::map<std::string, std::string> files;
  for (const Contact& person : timetable.people) files[person.name];
  for (const std::string& name : present.readers()) files[name];
  const InvitationWriter writer(timetable);
  for (auto& [name, text] : files) text = writer.calendar_of(present.of(name), earlier.of(name));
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
