#include "common/formats/invitation_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "common/formats/results_folder.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

using Addresses = std::map<std::string, std::string>;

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

void append_event(std::string& ics, const Invite& invite, bool cancelled, const Addresses& addresses) {
  for (const std::string& line :
       {std::string("BEGIN:VEVENT"), "UID:" + ics_text(invite.uid), "DTSTAMP:" + ics_time(std::time(nullptr)),
        "SEQUENCE:" + std::to_string(invite.sequence), "DTSTART:" + ics_time(invite.time.begins),
        "DTEND:" + ics_time(invite.time.ends), "SUMMARY:" + ics_text(invite.title),
        std::string(cancelled ? "STATUS:CANCELLED" : "STATUS:CONFIRMED")}) {
    append_line(ics, line);
  }
  if (!invite.place.empty()) append_line(ics, "LOCATION:" + ics_text(invite.place));
  std::vector<std::string> people;
  for (const std::string& name : invite.attendees) {
    const auto address = addresses.find(name);
    if (address == addresses.end()) continue;
    people.push_back(name);
    if (!address->second.empty())
      append_line(ics, fmt::format("ATTENDEE;CN={}:mailto:{}", ics_parameter(name), ics_text(address->second)));
  }
  if (people.size() > 1) append_line(ics, "DESCRIPTION:" + ics_text("With " + listed(people, 100)));
  append_line(ics, "END:VEVENT");
}

Addresses addresses_of(const Timetable& timetable) {
  Addresses addresses;
  for (const Timetable::Contact& person : timetable.people) addresses[person.name] = person.email;
  return addresses;
}

std::string as_calendar(const std::string& events) {
  return "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//almanac//meeting scheduler//EN\r\nCALSCALE:GREGORIAN\r\n" +
         events + "END:VCALENDAR\r\n";
}

}  // namespace

std::string invites_to_ics(const Timetable& timetable, const std::vector<Invite>& invites) {
  const Addresses addresses = addresses_of(timetable);
  std::string events;
  for (const Invite& invite : invites) append_event(events, invite, invite.cancelled, addresses);
  return as_calendar(events);
}

void write_personal_ics(const Path& directory, const Timetable& timetable, const std::vector<Invite>& invites) {
  const Addresses addresses = addresses_of(timetable);
  std::map<std::string, std::string> events;
  for (const Timetable::Contact& person : timetable.people) events[person.name];
  for (const Invite& invite : invites) {
    for (const std::string& name : invite.attendees) append_event(events[name], invite, invite.cancelled, addresses);
    for (const std::string& name : invite.dropped) append_event(events[name], invite, true, {});
  }

  for (const auto& [name, text] : events) write_agenda_file(directory, name, ".ics", as_calendar(text));
}

}  // namespace almanac
