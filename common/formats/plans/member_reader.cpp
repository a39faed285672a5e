#include "common/formats/plans/member_reader.hpp"

#include "common/formats/plans/plan_values.hpp"

namespace almanac {

const std::vector<std::string>& member_keys() {
  static const std::vector<std::string> keys{"zone",        "hours",   "prefers",      "avoids", "away",
                                             "max_per_day", "buffer",  "break_after",  "lunch",  "focus",
                                             "visitor",     "comfort", "max_per_week", "max_run"};
  return keys;
}

PlanKeys plan_keys_in(const Field& entry) {
  PlanKeys keys;
  for (const std::string& key : member_keys()) {
    const Field* field = entry.find(key);
    for (const Field* item : items_of(field)) keys[key].push_back(item->text);
  }
  return keys;
}

MemberReader::MemberReader(const Field& top, const PlanContext& context, Team& team)
    : context_(context), team_(team), reader_(context), has_usual_hours_(top.find("hours") != nullptr) {
  team.days = read_day_keys(top, {});
  if (has_usual_hours_) team.hours = read_hours(top.find("hours"), nullptr);
  reader_.add_days_off(top.find("away"), team.holidays);
  team.prefers = reader_.read(top.find("prefers"), false);
  team.avoids = reader_.read(top.find("avoids"), false);
}

Team::Person MemberReader::read(const Field& entry, const std::string& office) {
  Team::Person person{.zone = zone_of(entry.find("zone")), .office = office};
  const Team::Office& usual = team_.office_named(office);
  const Hours* of_the_team = has_usual_hours_ ? &team_.hours : nullptr;
  if (const Field* hours = entry.find("hours"))
    person.hours = read_hours(hours, usual.hours ? &*usual.hours : of_the_team);
  person.prefers = reader_.read(entry.find("prefers"), false);
  person.avoids = reader_.read(entry.find("avoids"), false);
  person.days = read_day_keys(entry, usual.days.value_or(team_.days));
  reader_.add_days_off(entry.find("away"), person.away);
  check_lunch(entry.find("lunch"), person);
  return person;
}

Hours MemberReader::read_hours(const Field* field, const Hours* usual) {
  Hours hours = reader_.read(field, true);
  if (usual != nullptr) hours = with_open_ends_closed(std::move(hours), *usual);
  const auto is_from_midnight = [](const WeeklyRange& range) { return range.has_open_start && range.from == 0; };
  bool begins_at_midnight = std::ranges::any_of(hours.weekly, is_from_midnight);
  for (const auto& [day, ranges] : hours.dated)
    begins_at_midnight = begins_at_midnight || std::ranges::any_of(ranges, is_from_midnight);
  if (begins_at_midnight)
    field->problems->notice(field->place, "these hours begin at midnight. Write their start too, as 16:00-18:00.");
  return hours;
}

void MemberReader::check_lunch(const Field* lunch, const Team::Person& person) const {
  if (lunch == nullptr || !context_.dates || person.days->lunch.length == 0) return;
  const Habits habits = habits_of(team_, person, *context_.dates);
  const std::vector<DayHours> days = hours_by_day(habits.hours, habits.zone, context_.dates->window);
  if (days.empty() ||
      std::ranges::any_of(days, [&](const DayHours& day) { return !lunch_windows_on(day, habits).empty(); }))
    return;
  lunch->problems->notice(
      lunch->place,
      "this `lunch` is not weighed, since their hours never cover all of its window. Narrow it to their hours.");
}

}  // namespace almanac
