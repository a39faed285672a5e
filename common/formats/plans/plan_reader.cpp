#include <algorithm>

#include "common/formats/plans/plan_meetings.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/unicode.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/model/limits.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr Seconds kMostPlanDays = 731;
constexpr std::size_t kMostPlanOffers = 100'000'000;

WeeklyHours hours_of(const Field* field, bool needs_times) {
  WeeklyHours hours;
  for (const Field* item : field == nullptr ? std::vector<const Field*>{} : field->items()) {
    for (const WeeklyRange& range : parsed(item, parse_hours).value_or(WeeklyHours{})) {
      // In [Mon, Wed 9-12], YAML takes the comma for its own.
      if (needs_times && !range.names_times)
        item->complain(in_quotes(item->text) +
                       " has no times. Write it as Mon 09:00-17:00, in quotes if it holds a comma.");
      hours.push_back(range);
    }
  }
  return hours;
}

std::string address_of(const Field* field) {
  std::string address = text_of(field);
  if (!address.empty() &&
      (std::ranges::count(address, '@') != 1 || address.find_first_of(" ,;<>\"\\\n") != std::string::npos))
    field->complain(in_quotes(address) + " is not an address. Write it as ana@example.org.");
  return address;
}

class PlanReader {
 public:
  explicit PlanReader(const Path& folder) { context_.folder = folder; }

  Plan read(const Field& root, const std::vector<std::string>& strategies) {
    if (!root.allow_keys({"version", "id", "name", "organizer", "notice", "from", "to", "slot", "strategy", "zone",
                          "hours", "date_order", "people", "rooms", "travel", "meetings"}))
      return {};
    if (const Field* version = root.find("version"); version != nullptr && version->text != "1") {
      throw InputError("{}: this almanac reads plans of version 1. Upgrade almanac.", version->place);
    }
    read_facts(root);
    context_.zone = zone_of(root.require("zone")).value_or(Zone());
    if (const auto order = word_among(root.find("date_order"), {"day-first", "month-first"}))
      context_.date_order = *order == 0 ? DateOrder::day_first : DateOrder::month_first;
    if (const auto strategy = word_among(root.find("strategy"), strategies))
      plan_.instance.strategy = strategies[*strategy];
    read_calendar(root);
    hours_ = root.find("hours") != nullptr ? hours_of(root.find("hours"), true) : parse_hours("Mon-Fri 09:00-17:00");
    for_each(root.require("people"), &PlanReader::read_person);
    for_each(root.find("rooms"), &PlanReader::read_room);
    if (const Field* meetings = root.require("meetings")) read_meetings(*meetings, context_, plan_);
    for_each(root.find("travel"), &PlanReader::read_trip);
    std::size_t attendances = plan_.members.size();
    for (const Meeting& meeting : plan_.instance.meetings) attendances += meeting.attendees.size();
    if (attendances * plan_.instance.calendar.slots() > kMostPlanOffers) {
      root.complain(fmt::format("attendances times slots is above the limit of {}. Use longer slots or fewer days.",
                                with_commas(kMostPlanOffers)));
    }
    return std::move(plan_);
  }

 private:
  void for_each(const Field* list, void (PlanReader::*read_entry)(const Field&)) {
    for (const Field* entry : list == nullptr ? std::vector<const Field*>{} : list->items())
      (this->*read_entry)(*entry);
  }

  void read_facts(const Field& root) {
    PlanFacts& facts = plan_.instance.plan;
    facts.id = text_of(root.find("id"));
    facts.name = text_of(root.find("name"));
    facts.notice = parsed(root.find("notice"), parse_minutes).value_or(0) * kMinute;
    const Field* organizer = root.find("organizer");
    if (organizer == nullptr) return;
    if (organizer->kind == Field::Kind::text) {
      facts.organizer.email = address_of(organizer);
    } else if (organizer->allow_keys({"name", "email"})) {
      facts.organizer = {text_of(organizer->find("name")), address_of(organizer->require("email"))};
    }
  }

  void read_calendar(const Field& root) {
    Calendar& calendar = plan_.instance.calendar;
    const int minutes = parsed(root.find("slot"), parse_minutes).value_or(30);
    const bool divides = minutes > 0 && 24 * 60 % minutes == 0;
    if (!divides) root.find("slot")->complain("a slot must divide a day evenly. Use 15m, 30m or 1h, say.");
    calendar.slots_per_day = divides ? 24 * 60 / minutes : 48;
    const DateOrder order =
        context_.date_order == DateOrder::unknown ? order_shown_in({&root}, {"from", "to"}) : context_.date_order;
    const auto day = [&](const char* key) {
      return parsed(root.require(key),
                    [&](const std::string& text) { return floor_to(parse_moment(text, order).wall_clock, kDay); });
    };
    const std::optional<Seconds> from = day("from");
    const std::optional<Seconds> to = day("to");
    if (!from || !to) return;
    const Seconds most_days = std::min<Seconds>(kMostPlanDays, limits::kSlots / calendar.slots_per_day - 1);
    if (*to < *from || *to - *from >= most_days * kDay)
      return root.find("to")->complain(
          fmt::format(R"("to" must be from "from" up to {} days later. Correct one of them.)", most_days - 1));

    context_.window = {context_.zone.to_utc(*from), context_.zone.to_utc(*to + kDay)};
    calendar.days = static_cast<int>((context_.window->ends - context_.window->begins + kDay - 1) / kDay);
    calendar.dates = context_.zone.dates_from(context_.window->begins, calendar);
    if (context_.window->ends != calendar.utc(calendar.slots())) plan_.instance.plan.ends = context_.window->ends;
  }

  std::optional<CalendarFile> calendar_file(const Field& entry, const Zone& zone, const std::string& address) const {
    const Field* file = entry.find("calendar");
    if (file == nullptr || !file->scalar()) return std::nullopt;
    return CalendarFile{(context_.folder / file->text).string(), zone.name(), address, file->place};
  }

  void read_person(const Field& entry) {
    const bool bare = entry.kind == Field::Kind::text;  // Just a name.
    if (!bare && !entry.allow_keys({"name", "email", "zone", "hours", "calendar", "prefers", "avoids"})) return;
    const Field* name = bare ? &entry : entry.require("name");
    const Field* email = entry.find("email");
    Person person{.id = text_of(name), .email = address_of(email)};
    if (!person.id.empty()) context_.people.add(*name, plan_.members.size());
    if (!person.email.empty()) context_.people.add(*email, plan_.members.size());
    const Field* hours = entry.find("hours");
    plan_.members.push_back({zone_of(entry.find("zone")).value_or(context_.zone),
                             hours != nullptr ? hours_of(hours, true) : hours_, hours_of(entry.find("prefers"), false),
                             hours_of(entry.find("avoids"), false)});
    if (const std::string& zone = plan_.members.back().zone.name(); zone != context_.zone.name()) person.zone = zone;
    person.calendar_file = calendar_file(entry, plan_.members.back().zone, person.email);
    plan_.instance.people.push_back(std::move(person));
  }

  void read_room(const Field& entry) {
    if (!entry.allow_keys({"name", "id", "capacity", "email", "zone", "calendar"})) return;
    const Field* name = entry.find("id") != nullptr ? entry.find("id") : entry.require("name");
    const Field* capacity = entry.require("capacity");
    Room room{text_of(name),
              capacity == nullptr ? 0 : capacity->integer(1, static_cast<int>(limits::kListItems)).value_or(0)};
    if (!room.id.empty()) context_.rooms.add(*name, plan_.instance.rooms.size());
    if (!room.id.empty() && context_.people.has(room.id))
      name->complain("a person has this name too, and each gets a file by it. Tell them apart.");
    room.calendar_file =
        calendar_file(entry, zone_of(entry.find("zone")).value_or(context_.zone), text_of(entry.find("email")));
    plan_.instance.rooms.push_back(std::move(room));
  }

  LocationId read_location(const Field* field) {
    const std::string name = text_of(field);
    // A trip to a mistyped place would silently count for nothing.
    if (!context_.locations.contains(folded(name))) {
      const std::string hint = suggestion(name, plan_.instance.locations);
      field->problems->notice(field->place, fmt::format("no meeting is in {}.{}", in_quotes(name), hint));
    }
    return context_.location(name, plan_.instance);
  }

  void read_trip(const Field& entry) {
    if (!entry.allow_keys({"from", "to", "time", "length", "slots"})) return;
    const LocationId from = read_location(entry.require("from"));
    const LocationId to = read_location(entry.require("to"));
    const Seconds slot = plan_.instance.calendar.duration(1);
    const Field* slots = entry.find("slots");
    const Field* time =
        entry.find("length") != nullptr || slots != nullptr ? entry.find("length") : entry.require("time");
    const Slot gap = slots != nullptr
                         ? slots->integer(0, limits::kSlots).value_or(0)
                         : static_cast<Slot>((parsed(time, parse_minutes).value_or(0) * kMinute + slot - 1) / slot);
    Travel& travel = plan_.instance.travel;
    if (travel.routes().contains(Travel::route(from, to)) && travel.between(from, to) != gap)
      entry.complain("this trip is given above with another time. Travel is the same both ways: keep one.");
    travel.set(from, to, gap);
  }

  Plan plan_;
  PlanContext context_;
  WeeklyHours hours_;
};

}  // namespace

Plan read_plan(const SourceText& source, const Path& folder, const std::vector<std::string>& strategies,
               Problems& problems) {
  Plan plan = PlanReader(folder).read(parse_yaml(source, problems), strategies);
  problems.throw_if_any();
  return plan;
}

}  // namespace almanac
