#include "common/formats/calendars/zone.hpp"

#include <libical/ical.h>
#include <unicode/strenum.h>
#include <unicode/timezone.h>

#include <algorithm>
#include <map>

#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string from_icu(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

// ICU supplies names only: its rules are older than the system's.
std::optional<std::string> iana_name_for(const std::string& name) {
  static const std::map<std::string, std::string> by_lower_case = [] {
    std::map<std::string, std::string> names;
    for (const std::string& iana : Zone::known_names()) {
      names[lower_case(iana)] = iana;
      UErrorCode status = U_ZERO_ERROR;
      icu::UnicodeString windows;
      icu::UnicodeString usual;
      icu::TimeZone::getWindowsID(icu::UnicodeString::fromUTF8(iana), windows, status);
      if (windows.isEmpty() != 0 || names.contains(lower_case(from_icu(windows)))) continue;
      names[lower_case(from_icu(windows))] =
          from_icu(icu::TimeZone::getIDForWindowsID(windows, nullptr, usual, status));
    }
    return names;
  }();
  const auto found = by_lower_case.find(lower_case(name));
  return found == by_lower_case.end() ? std::nullopt : std::optional(found->second);
}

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

}  // namespace

std::optional<Zone> Zone::named(const std::string& name) {
  Zone zone;
  icaltimezone* rules = system_zone(zone.name_ = name);
  if (rules == nullptr) rules = system_zone(zone.name_ = iana_name_for(name).value_or(""));
  if (rules == nullptr) return std::nullopt;
  zone.rules_.reset(rules, [](icaltimezone*) {});  // libical keeps it.
  return zone;
}

std::optional<Zone> Zone::defined_by(const std::string& component) {
  icalcomponent* parsed = icalparser_parse_string(component.c_str());
  if (parsed == nullptr) return std::nullopt;
  Zone zone;
  zone.rules_.reset(icaltimezone_new(), [](icaltimezone* rules) { icaltimezone_free(rules, 1); });
  if (icalcomponent_count_errors(parsed) == 0 && icaltimezone_set_component(zone.rules_.get(), parsed) != 0)
    return zone;
  icalcomponent_free(parsed);
  return std::nullopt;
}

std::vector<std::string> Zone::known_names() {
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<icu::StringEnumeration> ids(icu::TimeZone::createEnumeration(status));
  std::vector<std::string> names;
  while (const char* id = ids ? ids->next(nullptr, status) : nullptr) names.emplace_back(id);
  return names;
}

int Zone::offset_at(Seconds utc) const {
  if (!rules_) return 0;
  constexpr Seconds kYear2200 = 7'258'118'400;  // libical works out every change up to the year that it is asked about.
  const CivilTime civil = CivilTime::of(std::min(utc, kYear2200));
  icaltimetype time{.year = civil.year,
                    .month = civil.month,
                    .day = civil.day,
                    .hour = civil.hour,
                    .minute = civil.minute,
                    .second = civil.second};
  return icaltimezone_get_utc_offset_of_utc_time(rules_.get(), &time, nullptr);
}

std::shared_ptr<const Dates> Zone::dates_from(Seconds origin, const Calendar& calendar) const {
  Dates dates{origin, name_};
  for (Slot slot = 0; slot <= calendar.slots(); ++slot) {
    const int offset = offset_at(origin + calendar.duration(slot));
    if (slot == 0 || dates.offsets.back().seconds != offset) dates.offsets.push_back({slot, offset});
  }
  return std::make_shared<const Dates>(std::move(dates));
}

Seconds Zone::to_utc(Seconds wall_clock) const {
  const int before = offset_at(wall_clock - kDay);
  if (offset_at(wall_clock - before) == before) return wall_clock - before;
  const int after = offset_at(wall_clock + kDay);
  return wall_clock - (offset_at(wall_clock - after) == after ? after : before);
}

}  // namespace almanac
