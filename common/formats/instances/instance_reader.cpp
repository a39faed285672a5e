#include <climits>
#include <unordered_set>

#include "common/formats/instances/days_json.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/instances/offers_json.hpp"
#include "common/formats/instances/orders_json.hpp"
#include "common/formats/instances/panels_json.hpp"
#include "common/formats/instances/pools_json.hpp"
#include "common/formats/json/json_field.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/formats/schedules/series_json.hpp"
#include "common/model/occurrences.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/links.hpp"
#include "common/support/lists.hpp"
#include "common/support/name_index.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

// Where a value stood, for a fault that shows only once the rest of the file is known.
struct Mention {
  std::size_t offset = 0;
  std::size_t meeting = 0;
};

// Meetings are read as a stream, and may name people and rooms that the file lists after them.
template <class Key>
struct ForwardReferences {
  Key refer(const JsonField& field, std::size_t meeting) {
    const Key key = index.intern(field.name());
    if (key.value == first.size()) first.push_back({field.offset(), meeting});
    return key;
  }

  NameIndex<Key> index;
  IdVector<Key, Mention> first;
};

class InstanceReader {
 public:
  InstanceReader(const SourceText& source, Withheld withheld) : source_(source), withheld_(withheld) {
    locations_.intern("");
  }

  Instance read() {
    const JsonNode object{.kind = JsonNode::Kind::object};
    const JsonNode list{.kind = JsonNode::Kind::array, .key = "meetings"};
    const JsonField top(source_, object);
    const JsonField meetings(top, list);
    const auto take = [&](const JsonNode& item, std::size_t position) { read_meeting({meetings, item, position}); };
    // A later version may have other keys, so its number is judged as soon as it is seen.
    const auto check_version = [&](const JsonNode& member) {
      if (equal_ignoring_case(member.key, "version")) JsonField(top, member).check_version(kInstanceVersion);
    };
    const JsonNode tree = parse_json(source_, {"meetings", take}, check_version);
    read_rest(JsonField(source_, tree));
    return std::move(instance_);
  }

 private:
  void read_rest(const JsonField& root) {
    root.allow_keys({"version", "days", "slots_per_day", "people", "meetings", "travel", "rooms", "dates", "strategy",
                     "plan", "orders", "panels"});
    if (const auto strategy = root.find("strategy")) instance_.strategy = strategy->name();
    root.get("version");
    read_calendar(root);
    if (const auto dates = root.find("dates")) read_dates(*dates);
    if (const auto plan = root.find("plan")) read_plan_facts(*plan);
    root.get("meetings").size();
    root.get("people").for_each([&](const JsonField& person) { read_person(person); });
    if (const auto rooms = root.find("rooms")) rooms->for_each([&](const JsonField& room) { read_room(room); });
    if (const auto travel = root.find("travel")) travel->for_each([&](const JsonField& trip) { read_trip(trip); });
    instance_.locations = locations_.names();
    if (const auto orders = root.find("orders")) read_orders(*orders, meetings_, instance_);

    const auto people = resolve(attendees_, people_, "person", "people");
    const auto rooms = resolve(wanted_rooms_, rooms_, "room", "rooms");
    for (const PersonId mentioned : people.ids())
      instance_.people[people[mentioned]].withheld = withholding_[mentioned.value];
    for (Meeting& meeting : instance_.meetings) {
      for (Attendee& attendee : meeting.attendees) attendee.person = people[attendee.person];
      for (RoomId& room : meeting.rooms) room = rooms[room];
      for (std::vector<RoomId>& list : meeting.further_rooms)
        list = mapped(list, [&](RoomId room) { return rooms[room]; });
    }
    if (const auto panels = root.find("panels")) read_panels(*panels, meetings_, people_, instance_);
    if (const auto fault = fault_in_series(instance_))
      fail_at({offsets_[fault->first], fault->first.value}, fault->second);
    for (const MeetingId id : instance_.meetings.ids()) {
      const std::optional<Recurrence>& series = instance_.meetings[id].series;
      if (series && !series->repeat.zone.empty() &&
          instance_.calendar.in_zone(series->repeat.zone).dates->zone != series->repeat.zone)
        fail_at({offsets_[id], id.value},
                R"(its "series_zone" is not among the "other_zones" of "dates". Add it there, with its "offsets".)");
    }
    if (latest_start_ >= instance_.calendar.slots()) {
      fail_at(latest_mention_, fmt::format("the start {} is past the last slot, {}. Remove it, or raise \"days\".",
                                           latest_start_, instance_.calendar.slots() - 1));
    }
  }

  void read_calendar(const JsonField& root) {
    Calendar& calendar = instance_.calendar;
    calendar.days = root.get("days").integer(1, limits::kSlots);
    calendar.slots_per_day = root.get("slots_per_day").integer(1, limits::kSlotsPerDay);
    if (calendar.days > limits::kSlots / calendar.slots_per_day) {
      root.get("days").fail(
          fmt::format("the calendar has more than the limit of {} slots. Use fewer days or longer slots.",
                      with_commas(limits::kSlots)));
    }
  }

  void read_dates(const JsonField& field) {
    field.allow_keys({"origin", "zone", "offsets", "other_zones"});
    Dates dates{read_utc(field.get("origin")), field.get("zone").name(), read_offsets(field.get("offsets"))};
    if (const auto others = field.find("other_zones")) {
      others->for_each([&](const JsonField& other) {
        other.allow_keys({"zone", "offsets"});
        dates.other_zones.push_back({dates.origin, other.get("zone").name(), read_offsets(other.get("offsets"))});
      });
    }
    instance_.calendar.dates = std::make_shared<const Dates>(std::move(dates));
  }

  static std::vector<Dates::Offset> read_offsets(const JsonField& list) {
    std::vector<Dates::Offset> offsets;
    list.for_each([&](const JsonField& offset) {
      if (offset.size() != 2) offset.fail("write [slot, seconds ahead of UTC] here.");
      offsets.push_back({offset.at(0).integer(offsets.empty() ? 0 : offsets.back().from, limits::kSlots),
                         offset.at(1).integer(-kDay, kDay)});
    });
    return offsets;
  }

  std::vector<Interval> read_hours(const JsonField& list) const {
    std::vector<Interval> hours;
    list.for_each([&](const JsonField& range) {
      if (range.size() != 2) range.fail("write [from, to] here, in minutes since slot 0.");
      const int from = range.at(0).integer(-INT_MAX, INT_MAX - 1);
      const Seconds origin = instance_.calendar.utc(0);
      hours.push_back({origin + from * kMinute, origin + range.at(1).integer(from + 1, INT_MAX) * kMinute});
    });
    return merged(std::move(hours));
  }

  void read_plan_facts(const JsonField& field) {
    field.allow_keys({"id", "name", "ends", "notice_minutes", "organizer", "organizer_email", "follow_edits"});
    PlanFacts& plan = instance_.plan;
    for (const auto& [key, target] :
         {std::pair("id", &plan.id), std::pair("name", &plan.name), std::pair("organizer", &plan.organizer.name),
          std::pair("organizer_email", &plan.organizer.email)}) {
      if (const auto text = field.find(key)) *target = text->name();
    }
    if (const auto ends = field.find("ends")) plan.ends = read_utc(*ends);
    if (const auto notice = field.find("notice_minutes")) plan.notice = notice->integer(0, INT_MAX) * kMinute;
    if (const auto follows = field.find("follow_edits")) plan.follows_edits = follows->boolean();
  }

  template <class Key>
  static const std::string& read_new_id(const JsonField& item, NameIndex<Key>& known) {
    const JsonField id = item.get("id");
    if (!known.add(id.name())) id.fail(fmt::format("the id {} is used twice. Rename one.", in_quotes(id.name())));
    return id.name();
  }

  void read_person(const JsonField& person) {
    person.allow_keys({"id",      "busy",     "email",        "zone",    "off_hours", "hours",       "offsets",
                       "avoided", "workdays", "max_per_day",  "buffer",  "begun",     "comfort",     "visitor",
                       "key",     "dates",    "max_per_week", "max_run", "weeks",     "week_so_far", "office"});
    const Slot slots = instance_.calendar.slots();
    instance_.people.push_back({.id = read_new_id(person, people_),
                                .busy = read_slots(person, "busy", slots),
                                .off_hours = read_slots(person, "off_hours", slots),
                                .avoided = read_slots(person, "avoided", slots)});
    instance_.people.back().days = read_working_days(person, instance_.calendar);
    if (const auto visitor = person.find("visitor")) instance_.people.back().is_visitor = visitor->boolean();
    if (const auto dates = person.find("dates")) instance_.people.back().dates = read_interval(*dates);
    if (const auto key = person.find("key")) instance_.people.back().key = key->name();
    if (const auto office = person.find("office")) instance_.people.back().office = office->name();
    if (const auto email = person.find("email")) instance_.people.back().email = email->name();
    if (const auto zone = person.find("zone")) instance_.people.back().zone = zone->name();
    if (const auto hours = person.find("hours")) instance_.people.back().hours = read_hours(*hours);
    if (const auto offsets = person.find("offsets")) instance_.people.back().offsets = read_offsets(*offsets);
  }

  void read_room(const JsonField& room) {
    room.allow_keys({"id", "capacity", "busy", "buffer", "begun", "office"});
    instance_.rooms.push_back({read_new_id(room, rooms_), room.get("capacity").integer(0, INT_MAX),
                               read_slots(room, "busy", instance_.calendar.slots())});
    instance_.rooms.back().days = read_working_days(room, instance_.calendar);
    if (const auto office = room.find("office")) instance_.rooms.back().office = office->name();
  }

  void read_trip(const JsonField& trip) {
    trip.allow_keys({"from", "to", "slots"});
    const LocationId from = locations_.intern(trip.get("from").name());
    const LocationId to = locations_.intern(trip.get("to").name());
    const Slot slots = trip.get("slots").integer(0, limits::kSlots);
    const auto earlier = instance_.travel.routes().find(Travel::route(from, to));
    if (earlier != instance_.travel.routes().end() && earlier->second != slots) {
      trip.fail(fmt::format("this trip takes {} slots here and {} above. Travel is the same both ways: keep one.",
                            slots, earlier->second));
    }
    instance_.travel.set(from, to, slots);
  }

  static Interval read_interval(const JsonField& field) {
    if (field.size() != 2) field.fail("write [earliest, latest] here.");
    return {read_utc(field.at(0)), read_utc(field.at(1))};
  }

  static void read_description(const JsonField& item, MeetingDescription& meeting) {
    for (const auto& [key, target] : {std::pair("title", &meeting.title), std::pair("uid", &meeting.uid),
                                      std::pair("key", &meeting.marks.key), std::pair("dates", &meeting.marks.dates),
                                      std::pair("link", &meeting.link), std::pair("owner", &meeting.owner)}) {
      if (const auto text = item.find(key)) *target = text->name();
    }
    if (!meeting.link.empty() && !is_link(meeting.link))
      item.get("link").fail("this is no address of a call. Write it as https://meet.example.org/team.");
    if (const auto notes = item.find("notes")) meeting.notes = notes->string();
    if (meeting.notes.size() > limits::kNotesBytes)
      item.get("notes").fail(
          fmt::format("these are longer than the limit of {} bytes. Shorten them.", with_commas(limits::kNotesBytes)));
    if (const auto after = item.find("after"))
      after->for_each([&](const JsonField& name) { meeting.after.push_back(name.name()); });
    meeting.series = read_recurrence(item, meeting.id);
    if (const auto held = item.find("held")) meeting.held = read_utc(*held);
    if (const auto earliest = item.find("waits_for")) meeting.waits_for = read_utc(*earliest);
    if (const auto priority = item.find("priority")) meeting.priority = read_priority(*priority);
    if (const auto why = item.find("held_back")) meeting.held_back = why->string();
    if (const auto notice = item.find("notice_minutes")) meeting.notice = notice->integer(0, INT_MAX) * kMinute;
    if (const auto minutes = item.find("minutes")) meeting.minutes = minutes->integer(1, INT_MAX);
  }

  static void read_absence_keys(const JsonField& item, Meeting& meeting) {
    if (const auto quorum = item.find("quorum")) {
      const std::string word = quorum->is_string() ? lower_case(quorum->string()) : "";
      if (quorum->is_string() && word != "all" && word != "most")
        quorum->fail(R"(write "all", "most" or a number of people here.)");
      meeting.quorum = {word.empty() ? quorum->integer(1, static_cast<int>(limits::kListItems)) : 0, word == "most"};
    }
    if (const auto rule = item.find("if_missed")) {
      meeting.skips_if_missed = lower_case(rule->string()) == "skip";
      if (!meeting.skips_if_missed && lower_case(rule->string()) != "move")
        rule->fail(R"(write "move" or "skip" here.)");
    }
    const auto exceptions = item.find("except");
    if (!exceptions) return;
    if (!stands_for_a_series(meeting)) exceptions->fail(R"(this is for a whole series. Add "repeat", or remove it.)");
    exceptions->for_each([&](const JsonField& pair) {
      if (pair.size() != 2) pair.fail(R"(write [date, time in UTC] or [date, "skip"] here.)");
      const Day day = read_day(pair.at(0));
      if (!meeting.series->repeat.period_of(day))
        pair.fail("the series does not meet on that day. Give the date of an occurrence.");
      meeting.exceptions[day] = pair.at(1).string() == "skip" ? std::nullopt : std::optional(read_utc(pair.at(1)));
    });
  }

  void read_meeting(const JsonField& item) {
    item.allow_keys({"id",        "length", "location",      "rooms",      "attendees",      "pinned",
                     "title",     "uid",    "minutes",       "key",        "dates",          "held",
                     "within",    "bonus",  "priority",      "hours",      "notes",          "link",
                     "after",     "choose", "repeat",        "series_id",  "period",         "standing",
                     "waits_for", "moves",  "quorum",        "if_missed",  "notice_minutes", "owner",
                     "held_back", "except", "further_rooms", "take_turns", "series_zone"});
    Meeting meeting;
    meeting.id = read_new_id(item, meetings_);
    meeting.length = item.get("length").integer(1, limits::kSlots);
    if (const auto location = item.find("location"); location && !location->string().empty()) {
      meeting.location = locations_.intern(location->name());
    }
    if (const auto pinned = item.find("pinned"))
      note_start(meeting.pinned.emplace(pinned->integer(0, limits::kSlots - 1)), *pinned);
    read_description(item, meeting);
    if (const auto within = item.find("within")) meeting.within = read_interval(*within);
    if (const auto hours = item.find("hours")) {
      meeting.hours.emplace();
      hours->for_each([&](const JsonField& range) { meeting.hours->push_back(read_interval(range)); });
      meeting.hours = merged(std::move(*meeting.hours));
    }
    if (const auto moves = item.find("moves")) {
      const auto* found = std::ranges::find(kMovesNames, lower_case(moves->string()));
      if (found == kMovesNames.end()) moves->fail(R"(write "never", "if needed" or "freely" here.)");
      meeting.moves = static_cast<Moves>(found - kMovesNames.begin());
    }
    read_absence_keys(item, meeting);
    if (const auto turns = item.find("take_turns")) meeting.takes_turns = turns->boolean();
    if (const auto bonus = item.find("bonus")) meeting.bonus = read_bonus(*bonus);
    std::unordered_set<std::uint32_t> seen;
    const auto refuse_repeat = [&](std::uint32_t number, const JsonField& name) {
      if (!seen.insert(number).second)
        name.fail(in_quotes(name.name()) + " is listed twice in this meeting. Keep one.");
    };
    const JsonField attendees = item.get("attendees");
    if (attendees.size() == 0) attendees.fail("the meeting has no attendees. Add one, or remove the meeting.");
    attendees.for_each([&](const JsonField& attendee) {
      meeting.attendees.push_back(read_attendee(attendee));
      refuse_repeat(meeting.attendees.back().person.value, attendee.get("person"));
    });
    if (const auto pools = item.find("choose")) read_pools(*pools, attendees, meeting);
    seen.clear();
    const auto read_rooms = [&](const JsonField& list, std::vector<RoomId>& rooms) {
      list.for_each([&](const JsonField& room) {
        refuse_repeat(rooms.emplace_back(wanted_rooms_.refer(room, instance_.meetings.size())).value, room);
      });
    };
    if (const auto rooms = item.find("rooms")) read_rooms(*rooms, meeting.rooms);
    if (const auto lists = item.find("further_rooms")) {
      lists->for_each([&](const JsonField& list) { read_rooms(list, meeting.further_rooms.emplace_back()); });
      if (meeting.rooms.empty() || meeting.seats.size() + meeting.further_rooms.size() > limits::kPools)
        lists->fail(fmt::format(R"(this needs "rooms" too, and with "choose" may have up to {} lists. Correct it.)",
                                limits::kPools));
    }
    instance_.meetings.push_back(std::move(meeting));
    offsets_.push_back(item.offset());
  }

  Utility read_bonus(const JsonField& field) {
    const double bonus = field.number();
    if (bonus < 0 || bonus > limits::kBonus || (bonuses_ += bonus) > limits::kBonusInAll)
      field.fail(fmt::format("a bonus may be from 0 to {:.0f}, and all together up to {:.0f}. Scale them down.",
                             limits::kBonus, limits::kBonusInAll));
    return to_utility(bonus);
  }

  Attendee read_attendee(const JsonField& item) {
    item.allow_keys({"person", "starts", "preferences", "optional", "essential"});
    Attendee attendee{.person = attendees_.refer(item.get("person"), instance_.meetings.size())};
    if (const auto optional = item.find("optional")) attendee.optional = optional->boolean();
    if (const auto essential = item.find("essential")) attendee.essential = essential->boolean();
    const bool withholds = withheld_ == Withheld::allowed && !item.find("starts") && !item.find("preferences");
    if (attendee.person.value == withholding_.size()) withholding_.push_back(withholds);
    if (withholding_[attendee.person.value] != withholds) {
      item.fail("this person has preferences for some meetings and none for others. Give them for all or for none.");
    }
    if (withholds) return attendee;
    if (!item.find("starts"))
      item.fail(R"("starts" is missing. Add it and "preferences"; only `launcher deploy` can do without.)");
    attendee.offers = read_offers(item, limits::kSlots);
    if (!attendee.offers.empty()) note_start(attendee.offers.back().start, item.get("starts"));
    return attendee;
  }

  void note_start(Slot start, const JsonField& field) {
    if (start <= latest_start_) return;
    latest_start_ = start;
    latest_mention_ = {field.offset(), instance_.meetings.size()};
  }

  template <class Key>
  IdVector<Key, Key> resolve(const ForwardReferences<Key>& references, const NameIndex<Key>& listed_names,
                             std::string_view kind, std::string_view list) const {
    IdVector<Key, Key> resolved;
    for (const Key key : references.first.ids()) {
      const std::string& name = references.index.names()[key];
      const std::optional<Key> found = listed_names.find(name);
      if (!found) {
        fail_at(references.first[key],
                fmt::format("{} Correct the name, or add it to \"{}\".", listed_names.unknown(kind, name), list));
      }
      resolved.push_back(*found);
    }
    return resolved;
  }

  [[noreturn]] void fail_at(const Mention& mention, const std::string& problem) const {
    throw InputError("{}: meetings[{}] ({}): {}", source_.place(mention.offset), mention.meeting,
                     in_quotes(instance_.meetings.at(mention.meeting).id), problem);
  }

  const SourceText& source_;
  Withheld withheld_;
  std::vector<bool> withholding_;  // For each of `attendees_`.
  Instance instance_;
  NameIndex<PersonId> people_;
  NameIndex<RoomId> rooms_;
  NameIndex<MeetingId> meetings_;
  NameIndex<LocationId> locations_;
  ForwardReferences<PersonId> attendees_;
  ForwardReferences<RoomId> wanted_rooms_;
  IdVector<MeetingId, std::size_t> offsets_;  // Where each meeting stands in the file.
  double bonuses_ = 0;
  Slot latest_start_ = -1;
  Mention latest_mention_;
};

}  // namespace

Instance parse_instance(const SourceText& source, Withheld withheld) { return InstanceReader(source, withheld).read(); }

Instance read_instance(const Path& path, Withheld withheld) {
  return parse_instance(read_source(path, limits::kFileBytes), withheld);
}

}  // namespace almanac
