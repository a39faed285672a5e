#include "common/formats/instances/days_json.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/instances/orders_json.hpp"
#include "common/formats/instances/panels_json.hpp"
#include "common/formats/instances/pools_json.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedules/series_json.hpp"

namespace almanac {
namespace {

void write_offsets(JsonWriter& json, const std::vector<Dates::Offset>& offsets) {
  json.key("offsets").list(offsets, [&](const Dates::Offset& offset) { json.tuple(offset.from, offset.seconds); });
}

void write_interval(JsonWriter& json, const Interval& time) { json.tuple(utc_text(time.begins), utc_text(time.ends)); }

void write_dates(JsonWriter& json, const Dates& dates) {
  json.begin_object().field("origin", utc_text(dates.origin)).field("zone", dates.zone);
  write_offsets(json, dates.offsets);
  const auto write_other = [&](const Dates& other) {
    write_offsets(json.begin_object().field("zone", other.zone), other.offsets);
    json.end_object();
  };
  if (!dates.other_zones.empty()) json.key("other_zones").list(dates.other_zones, write_other);

  json.end_object();
}

void write_plan_facts(JsonWriter& json, const PlanFacts& plan) {
  json.begin_object().field_unless_empty("id", plan.id).field_unless_empty("name", plan.name);
  if (plan.ends != 0) json.field("ends", utc_text(plan.ends));
  if (plan.notice != 0) json.field("notice_minutes", plan.notice / kMinute);
  if (plan.follows_edits) json.field("follow_edits", true);
  json.field_unless_empty("organizer", plan.organizer.name)
      .field_unless_empty("organizer_email", plan.organizer.email)
      .end_object();
}

void write_person(JsonWriter& json, const Person& person, Seconds origin) {
  json.begin_object()
      .field("id", person.id)
      .field_unless_empty("key", person.key)
      .field_unless_empty("email", person.email)
      .field_unless_empty("zone", person.zone);
  json.field_unless_empty("busy", person.busy).field_unless_empty("off_hours", person.off_hours);
  json.field_unless_empty("office", person.office);
  if (person.is_visitor) json.field("visitor", true);
  if (person.dates != Person().dates) write_interval(json.key("dates"), person.dates);
  if (!person.offsets.empty()) write_offsets(json, person.offsets);
  const auto range = [&](const Interval& hours) {
    json.tuple((hours.begins - origin) / kMinute, (hours.ends - origin) / kMinute);
  };
  if (!person.hours.empty()) json.key("hours").list(person.hours, range);
  write_working_days(json.field_unless_empty("avoided", person.avoided), person.days);
  json.end_object();
}

void write_room(JsonWriter& json, const Room& room) {
  json.begin_object().field("id", room.id).field("capacity", room.capacity);
  write_working_days(json.field_unless_empty("office", room.office).field_unless_empty("busy", room.busy), room.days);
  json.end_object();
}

void write_attendee(JsonWriter& json, const Instance& instance, const Attendee& attendee) {
  json.begin_object().field("person", instance.people[attendee.person].id);
  if (attendee.optional) json.field("optional", true);
  if (attendee.essential) json.field("essential", true);
  if (!instance.people[attendee.person].withheld) {
    json.key("starts").list(attendee.offers, [&](const Offer& offer) { json.value(offer.start); });
    json.key("preferences").list(attendee.offers, [&](const Offer& offer) { json.value(to_real(offer.value)); });
  }
  json.end_object();
}

void write_meeting(JsonWriter& json, const Instance& instance, const Meeting& meeting) {
  json.begin_object().field("id", meeting.id).field("length", meeting.length);
  json.field_unless_empty("title", meeting.title).field_unless_empty("uid", meeting.uid);
  json.field_unless_empty("location", instance.locations[meeting.location]);
  json.field_unless_empty("key", meeting.marks.key).field_unless_empty("dates", meeting.marks.dates);
  write_recurrence(json, meeting.series);
  if (meeting.held) json.field("held", utc_text(*meeting.held));
  if (meeting.waits_for) json.field("waits_for", utc_text(*meeting.waits_for));
  json.field_unless_empty("notes", meeting.notes)
      .field_unless_empty("link", meeting.link)
      .field_unless_empty("after", meeting.after);
  if (meeting.within) write_interval(json.key("within"), *meeting.within);
  if (meeting.hours) json.key("hours").list(*meeting.hours, [&](const Interval& time) { write_interval(json, time); });
  if (meeting.priority) json.field("priority", name_of(*meeting.priority));
  if (meeting.bonus || instance.default_bonus) json.field("bonus", to_real(instance.bonus_of(meeting)));
  if (meeting.moves != Moves::if_needed) json.field("moves", kMovesNames.at(static_cast<std::size_t>(meeting.moves)));
  if (meeting.quorum.is_most) json.field("quorum", "most");
  if (meeting.quorum.count > 0) json.field("quorum", meeting.quorum.count);
  if (meeting.quorum.may_miss > 0) json.field("quorum", std::max(1, meeting.quorum.out_of(meeting.headcount())));
  if (meeting.skips_if_missed) json.field("if_missed", "skip");
  if (meeting.takes_turns) json.field("take_turns", true);
  if (meeting.notice) json.field("notice_minutes", *meeting.notice / kMinute);
  json.field_unless_empty("owner", meeting.owner).field_unless_empty("held_back", meeting.held_back);
  const auto exception = [&](const std::pair<const Day, std::optional<Seconds>>& one) {
    json.tuple(date_text(one.first * kDay), one.second ? utc_text(*one.second) : "skip");
  };
  if (!meeting.exceptions.empty()) json.key("except").list(meeting.exceptions, exception);
  if (meeting.minutes > 0) json.field("minutes", meeting.minutes);
  if (meeting.pinned) json.field("pinned", *meeting.pinned);
  const auto write_rooms = [&](const std::vector<RoomId>& rooms) {
    json.list(rooms, [&](RoomId room) { json.value(instance.rooms[room].id); });
  };
  if (!meeting.rooms.empty()) {
    json.key("rooms");
    write_rooms(meeting.rooms);
  }
  if (!meeting.further_rooms.empty()) json.key("further_rooms").list(meeting.further_rooms, write_rooms);
  if (!meeting.seats.empty()) write_pools(json.key("choose"), instance, meeting);
  const auto attendee = [&](const Attendee& one) { write_attendee(json, instance, one); };
  json.key("attendees").list(meeting.attendees, attendee, 4).end_object();
}

}  // namespace

std::string instance_to_json(const Instance& instance) {
  JsonWriter json;
  const auto person = [&](const Person& one) { write_person(json, one, instance.calendar.utc(0)); };
  const auto meeting = [&](const Meeting& one) { write_meeting(json, instance, one); };
  const auto room = [&](const Room& one) { write_room(json, one); };
  const auto trip = [&](const std::pair<const Travel::Route, Slot>& one) {
    json.begin_object().field("from", instance.locations[one.first.first]);
    json.field("to", instance.locations[one.first.second]).field("slots", one.second).end_object();
  };
  json.begin_object().field("version", kInstanceVersion).field("days", instance.calendar.days);
  json.field("slots_per_day", instance.calendar.slots_per_day).field_unless_empty("strategy", instance.strategy);
  if (instance.calendar.dates) write_dates(json.new_line(1).key("dates"), *instance.calendar.dates);
  if (instance.calendar.dates) write_plan_facts(json.new_line(1).key("plan"), instance.plan);
  json.new_line(1).key("people").list(instance.people, person, 2);
  json.new_line(1).key("meetings").list(instance.meetings, meeting, 2);
  if (!instance.rooms.empty()) json.new_line(1).key("rooms").list(instance.rooms, room, 2);
  if (!instance.travel.routes().empty()) json.new_line(1).key("travel").list(instance.travel.routes(), trip, 2);
  if (!instance.orders.empty()) write_orders(json.new_line(1).key("orders"), instance);
  write_panels(json, instance);
  return json.end_object().take_line();
}

}  // namespace almanac
