#include "common/formats/plans/member_reader.hpp"

#include "common/formats/plans/plan_days.hpp"
#include "common/formats/plans/plan_values.hpp"

namespace almanac {

const std::vector<std::string>& member_keys() {
  static const std::vector<std::string> keys{"zone",   "hours",       "prefers", "avoids", "away",    "max_per_day",
                                             "buffer", "break_after", "lunch",   "focus",  "visitor", "comfort"};
  return keys;
}

PlanKeys plan_keys_in(const Field& entry) {
  PlanKeys keys;
  for (const std::string& key : member_keys()) {
    const Field* field = entry.find(key);
    for (const Field* item : field == nullptr ? std::vector<const Field*>{} : field->items())
      keys[key].push_back(item->text);
  }
  return keys;
}

MemberReader::MemberReader(const Field& top, const PlanContext& context)
    : context_(context), reader_(context), days_(read_day_keys(top, {})), hours_(read_hours(top.find("hours"))) {
  has_usual_hours_ = top.find("hours") != nullptr;
  if (!has_usual_hours_) hours_.weekly = parse_hours("Mon-Fri 09:00-17:00");
  reader_.add_days_off(top.find("away"), holidays_);
}

Plan::Member MemberReader::read(const Field& entry) {
  const Field* hours = entry.find("hours");
  Plan::Member member{zone_of(entry.find("zone")).value_or(context_.zone),
                      hours != nullptr ? read_hours(hours) : hours_, reader_.read(entry.find("prefers"), false),
                      reader_.read(entry.find("avoids"), false), read_day_keys(entry, days_)};
  reader_.add_days_off(entry.find("away"), member.hours.away = holidays_);
  check_lunch(entry.find("lunch"), member);
  return member;
}

Hours MemberReader::read_hours(const Field* field) {
  Hours hours = reader_.read(field, true);
  if (has_usual_hours_) hours = with_open_ends_closed(std::move(hours), hours_);
  const auto is_from_midnight = [](const WeeklyRange& range) { return range.has_open_start && range.from == 0; };
  bool begins_at_midnight = std::ranges::any_of(hours.weekly, is_from_midnight);
  for (const auto& [day, ranges] : hours.dated)
    begins_at_midnight = begins_at_midnight || std::ranges::any_of(ranges, is_from_midnight);
  if (begins_at_midnight)
    field->problems->notice(field->place, "these hours begin at midnight. Write their start too, as 16:00-18:00.");
  return hours;
}

void MemberReader::check_lunch(const Field* lunch, const Plan::Member& member) const {
  if (lunch == nullptr || !context_.window || member.days.lunch.length == 0) return;
  const std::vector<DayHours> days = hours_by_day(member.hours, member.zone, *context_.window);
  if (days.empty() ||
      std::ranges::any_of(days, [&](const DayHours& day) { return !lunch_windows_on(day, member).empty(); }))
    return;
  lunch->problems->notice(
      lunch->place,
      "this `lunch` is not weighed, since their hours never cover all of its window. Narrow it to their hours.");
}

}  // namespace almanac
