#include <fmt/compile.h>
#include <fmt/format.h>

#include "common/formats/instance_json.hpp"
#include "common/formats/json_tree.hpp"
#include "common/formats/json_writer.hpp"

namespace almanac {
namespace {

void append_slots(std::string& json, std::string_view key, const std::vector<Slot>& slots) {
  if (!slots.empty()) json += fmt::format(R"(, "{}": [{}])", key, fmt::join(slots, ","));
}

void append_text(std::string& json, std::string_view key, const std::string& text) {
  if (!text.empty()) json += fmt::format(R"(, "{}": {})", key, json_string(text));
}

void append_dates(std::string& json, const Dates& dates) {
  json += fmt::format(",\n \"dates\": {{\"origin\": \"{}\", \"zone\": {}, \"offsets\": ", utc_text(dates.origin),
                      json_string(dates.zone));
  append_list(json, dates.offsets, "",
              [&](const Dates::Offset& offset) { json += fmt::format("[{},{}]", offset.from, offset.seconds); });
  json += '}';
}

void append_attendee(std::string& json, const Instance& instance, const Attendee& attendee) {
  json += "{\"person\": " + json_string(instance.people[attendee.person].id);
  if (attendee.optional) json += ", \"optional\": true";
  if (instance.people[attendee.person].withheld) {
    json += '}';
    return;
  }
  json += ", \"starts\": ";
  append_list(json, attendee.offers, "", [&](const Offer& offer) { json += fmt::format_int(offer.start).c_str(); });
  json += ", \"preferences\": ";
  append_list(json, attendee.offers, "",
              [&](const Offer& offer) { json += fmt::format(FMT_COMPILE("{}"), to_real(offer.value)); });
  json += '}';
}

void append_meeting(std::string& json, const Instance& instance, const Meeting& meeting) {
  json += fmt::format(R"({{"id": {}, "length": {})", json_string(meeting.id), meeting.length);
  append_text(json, "title", meeting.title);
  append_text(json, "uid", meeting.uid);
  append_text(json, "location", instance.locations[meeting.location]);
  if (meeting.minutes > 0) json += fmt::format(R"(, "minutes": {})", meeting.minutes);
  if (meeting.pinned) json += fmt::format(R"(, "pinned": {})", *meeting.pinned);
  if (!meeting.rooms.empty()) {
    json += ", \"rooms\": ";
    append_list(json, meeting.rooms, "", [&](RoomId room) { json += json_string(instance.rooms[room].id); });
  }
  json += ", \"attendees\": ";
  append_list(json, meeting.attendees, "\n    ",
              [&](const Attendee& attendee) { append_attendee(json, instance, attendee); });
  json += '}';
}

}  // namespace

std::string instance_to_json(const Instance& instance) {
  std::string json = fmt::format(R"({{"version": {}, "days": {}, "slots_per_day": {})", kInstanceVersion,
                                 instance.calendar.days, instance.calendar.slots_per_day);
  append_text(json, "strategy", instance.strategy);
  if (instance.calendar.dates) append_dates(json, *instance.calendar.dates);
  json += ",\n \"people\": ";
  append_list(json, instance.people, "\n  ", [&](const Person& person) {
    json += "{\"id\": " + json_string(person.id);
    append_text(json, "email", person.email);
    append_slots(json, "busy", person.busy);
    append_slots(json, "off_hours", person.off_hours);
    json += '}';
  });
  json += ",\n \"meetings\": ";
  append_list(json, instance.meetings, "\n  ",
              [&](const Meeting& meeting) { append_meeting(json, instance, meeting); });
  if (!instance.rooms.empty()) {
    json += ",\n \"rooms\": ";
    append_list(json, instance.rooms, "\n  ", [&](const Room& room) {
      json += fmt::format(R"({{"id": {}, "capacity": {})", json_string(room.id), room.capacity);
      append_slots(json, "busy", room.busy);
      json += '}';
    });
  }
  if (!instance.travel.routes().empty()) {
    json += ",\n \"travel\": ";
    append_list(json, instance.travel.routes(), "\n  ", [&](const auto& trip) {
      json += fmt::format(R"({{"from": {}, "to": {}, "slots": {}}})", json_string(instance.locations[trip.first.first]),
                          json_string(instance.locations[trip.first.second]), trip.second);
    });
  }
  return json + "}\n";
}

}  // namespace almanac
