#include "common/formats/instances/days_json.hpp"

#include "common/support/limits.hpp"

namespace almanac {
namespace {

constexpr std::array kLimits{std::pair("max_per_day", &WorkingDays::max_per_day),
                             std::pair("max_per_week", &WorkingDays::max_per_week),
                             std::pair("max_run", &WorkingDays::max_run)};

std::vector<SlotRange> read_ranges(const std::optional<JsonField>& list, const Calendar& calendar) {
  std::vector<SlotRange> ranges;
  if (!list) return ranges;
  list->for_each([&](const JsonField& range) {
    if (range.size() != 2) range.fail("write [first slot, slot after the last] here.");
    const Slot first = range.at(0).integer(0, calendar.slots());
    ranges.push_back({first, range.at(1).integer(first, calendar.slots())});
  });
  std::ranges::sort(ranges);
  return ranges;
}

Utility read_cost(const std::optional<JsonField>& field) {
  if (!field) return 0;
  if (field->number() < 0 || field->number() > kMostDayCost)
    field->fail(fmt::format("write a cost from 0 to {} here.", kMostDayCost));
  return to_utility(field->number());
}

Comfort::Stretch read_stretch(const JsonField& field) {
  return {field.get("slots").integer(0, limits::kSlots), read_cost(field.get("cost"))};
}

Comfort read_comfort(const JsonField& field, const Calendar& calendar) {
  field.allow_keys({"load", "run", "focus", "lunch", "wait", "visit", "chosen", "chosen_before"});
  Comfort comfort{.load = read_cost(field.find("load")),
                  .wait = read_cost(field.find("wait")),
                  .visit = read_cost(field.find("visit")),
                  .chosen = read_cost(field.find("chosen"))};
  if (const auto before = field.find("chosen_before")) comfort.chosen_before = before->integer(0, limits::kSlots);
  for (const auto& [key, target] : {std::pair("run", &comfort.run), std::pair("focus", &comfort.focus)}) {
    const std::optional<JsonField> stretch = field.find(key);
    if (!stretch) continue;
    stretch->allow_keys({"slots", "cost"});
    *target = read_stretch(*stretch);
  }
  if (const auto lunch = field.find("lunch")) {
    lunch->allow_keys({"windows", "slots", "cost"});
    comfort.lunch = read_stretch(*lunch);
    comfort.lunch_windows = read_ranges(lunch->get("windows"), calendar);
  }
  return comfort;
}

void write_ranges(JsonWriter& json, std::string_view key, const std::vector<SlotRange>& ranges) {
  json.key(key).list(ranges, [&](const SlotRange& range) { json.tuple(range.first, range.end); });
}

void write_comfort(JsonWriter& json, const Comfort& comfort) {
  json.key("comfort").begin_object();
  for (const auto& [key, cost] : {std::pair("load", comfort.load), std::pair("wait", comfort.wait),
                                  std::pair("visit", comfort.visit), std::pair("chosen", comfort.chosen)}) {
    if (cost > 0) json.field(key, to_real(cost));
  }
  if (comfort.chosen_before > 0) json.field("chosen_before", comfort.chosen_before);
  for (const auto& [key, stretch] :
       {std::pair("run", &comfort.run), std::pair("focus", &comfort.focus), std::pair("lunch", &comfort.lunch)}) {
    if (stretch->cost == 0) continue;
    json.key(key).begin_object().field("slots", stretch->slots).field("cost", to_real(stretch->cost));
    if (stretch == &comfort.lunch) write_ranges(json, "windows", comfort.lunch_windows);
    json.end_object();
  }
  json.end_object();
}

}  // namespace

WorkingDays read_working_days(const JsonField& person, const Calendar& calendar) {
  WorkingDays days{.workdays = read_ranges(person.find("workdays"), calendar),
                   .begun = read_ranges(person.find("begun"), calendar),
                   .weeks = read_ranges(person.find("weeks"), calendar)};
  for (const auto& [key, limit] : kLimits) {
    if (const auto most = person.find(key)) days.*limit = most->integer(0, limits::kSlots);
  }
  if (const auto so_far = person.find("week_so_far")) days.week_so_far = so_far->integer(0, limits::kSlots);
  if (const auto buffer = person.find("buffer")) days.buffer = buffer->integer(0, limits::kSlots);
  if (const auto comfort = person.find("comfort")) days.comfort = read_comfort(*comfort, calendar);
  if (const auto fault = days.fault(calendar)) person.fail(*fault);
  return days;
}

void write_working_days(JsonWriter& json, const WorkingDays& days) {
  if (!days.workdays.empty()) write_ranges(json, "workdays", days.workdays);
  for (const auto& [key, limit] : kLimits) {
    if (days.*limit) json.field(key, *(days.*limit));
  }
  if (!days.weeks.empty()) write_ranges(json, "weeks", days.weeks);
  if (days.week_so_far > 0) json.field("week_so_far", days.week_so_far);
  if (days.buffer > 0) json.field("buffer", days.buffer);
  if (!days.begun.empty()) write_ranges(json, "begun", days.begun);
  if (days.comfort.any() || days.comfort.chosen > 0) write_comfort(json, days.comfort);
}

}  // namespace almanac
