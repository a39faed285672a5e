#include "common/time/zones/zone.hpp"

#include <libical/ical.h>

#include <algorithm>
#include <array>
#include <map>

#include "common/time/zones/zone_names.hpp"

namespace almanac {
namespace {

// libical opens the zone file of that name, so a name that could be a path elsewhere is refused first.
icaltimezone* system_zone(const std::string& name) {
  const auto fits = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '_' || c == '-' || c == '+';
  };
  if (name.empty() || name.size() > 64 || std::isupper(static_cast<unsigned char>(name.front())) == 0 ||
      !std::ranges::all_of(name, fits))
    return nullptr;
  icaltimezone* zone = icaltimezone_get_builtin_timezone(name.c_str());
  return zone != nullptr && (zone == icaltimezone_get_utc_timezone() || icaltimezone_get_component(zone) != nullptr)
             ? zone
             : nullptr;
}

int offset_by(icaltimezone* rules, Seconds utc) {
  constexpr Seconds kYear1 = -62'135'596'800;
  constexpr Seconds kYear2200 = 7'258'118'400;  // libical works out every change up to the year that it is asked about.
  const CivilTime civil = CivilTime::of(std::clamp(utc, kYear1, kYear2200));
  icaltimetype time{.year = civil.year,
                    .month = civil.month,
                    .day = civil.day,
                    .hour = civil.hour,
                    .minute = civil.minute,
                    .second = civil.second};
  return icaltimezone_get_utc_offset_of_utc_time(rules, &time, nullptr);
}

// Laying a team out asks about the same few days for every person. No clock changes twice in a day, so a day that ends
// with the offset that it began with has only that one. The rules must live as long as the program.
int remembered_offset(icaltimezone* rules, Seconds utc) {
  struct KnownDay {
    const icaltimezone* rules = nullptr;
    Seconds begins = 0;
    std::optional<int> offset;  // Unset if the clock changes.
  };
  constexpr std::size_t kRemembered = 1021;
  thread_local std::array<KnownDay, kRemembered> known;
  const Seconds begins = floor_to(utc, kDay);
  KnownDay& day = known.at((std::hash<const void*>()(rules) + static_cast<std::size_t>(begins / kDay)) % kRemembered);
  if (day.rules != rules || day.begins != begins) {
    const int first = offset_by(rules, begins);
    day = {rules, begins, first == offset_by(rules, begins + kDay) ? std::optional(first) : std::nullopt};
  }
  return day.offset ? *day.offset : offset_by(rules, utc);
}

}  // namespace

std::optional<Zone> Zone::named(const std::string& name) {
  Zone zone;
  // libical would take "GMT+1" for Etc/GMT+1, which is an hour behind.
  icaltimezone* rules = fixed_offset_in(name).value_or(0) != 0 ? nullptr : system_zone(zone.name_ = name);
  if (rules == nullptr) rules = system_zone(zone.name_ = iana_name_for(name).value_or(""));
  if (rules == nullptr) return std::nullopt;
  zone.rules_.reset(rules, [](icaltimezone*) {});  // libical keeps it.
  zone.is_of_the_system_ = true;
  return zone;
}

// A folder may have a file for each event, each with the same definition, and libical takes milliseconds over one that
// begins in 1601. Its zones fill in their tables as they are asked, so threads cannot share them.
std::optional<Zone> Zone::defined_by(const std::string& component) {
  constexpr std::size_t kMostRemembered = 100;
  thread_local std::map<std::string, Zone> known;
  if (const auto found = known.find(component); found != known.end()) return found->second;
  if (known.size() == kMostRemembered) known.clear();
  icalcomponent* parsed = icalparser_parse_string(component.c_str());
  if (parsed == nullptr) return std::nullopt;
  Zone zone;
  zone.rules_.reset(icaltimezone_new(), [](icaltimezone* rules) { icaltimezone_free(rules, 1); });
  if (icalcomponent_count_errors(parsed) == 0 && icaltimezone_set_component(zone.rules_.get(), parsed) != 0)
    return known[component] = zone;
  icalcomponent_free(parsed);
  return std::nullopt;
}

Zone Zone::fixed(int seconds_ahead) {
  Zone zone;
  zone.fixed_offset_ = seconds_ahead;
  return zone;
}

Zone Zone::continued_by(const Zone& other, const Interval& reach) const {
  Zone zone = *this;
  zone.beyond_ = std::make_shared<const Zone>(other);
  zone.reach_ = reach;
  return zone;
}

int Zone::offset_at(Seconds utc) const {
  if (!rules_) return fixed_offset_;
  if (beyond_ && (utc < reach_.begins || utc >= reach_.ends)) return beyond_->offset_at(utc);
  return is_of_the_system_ ? remembered_offset(rules_.get(), utc) : offset_by(rules_.get(), utc);
}

std::shared_ptr<const Dates> Zone::dates_from(Seconds origin, const Calendar& calendar) const {
  Dates dates{origin, name_};
  for (Slot slot = 0; slot <= calendar.slots(); ++slot) {
    const int offset = offset_at(origin + calendar.duration(slot));
    if (slot == 0 || dates.offsets.back().seconds != offset) dates.offsets.push_back({slot, offset});
  }
  return std::make_shared<const Dates>(std::move(dates));
}

std::vector<ClockChange> Zone::changes_within(const Interval& time) const {
  std::vector<ClockChange> changes{{floor_to(time.begins, kDay), offset_at(floor_to(time.begins, kDay))}};
  for (Seconds day = changes.front().at; day < time.ends; day += kDay) {
    if (offset_at(day + kDay) == changes.back().offset) continue;
    Seconds at = day;
    while (offset_at(at) == changes.back().offset) at += kMinute;
    changes.push_back({at, offset_at(at)});
  }
  return changes;
}

Seconds Zone::to_utc(Seconds wall_clock) const {
  const int before = offset_at(wall_clock - kDay);
  if (offset_at(wall_clock - before) == before) return wall_clock - before;
  const int after = offset_at(wall_clock + kDay);
  return wall_clock - (offset_at(wall_clock - after) == after ? after : before);
}

}  // namespace almanac
