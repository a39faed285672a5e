#include "common/formats/calendars/zone_table.hpp"

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// A TZID property escapes its commas, and the parameter that refers to it does not.
std::string zone_key(std::string_view id) {
  std::string key = lower_case(id);
  std::erase_if(key, [](char c) { return c == '\\' || c == '"'; });
  return key;
}

bool is_once_a_year(const std::string& rule) {
  const auto has = [&](const char* part) { return rule.find(part) != std::string::npos; };
  const auto lists = [&](const char* part) {
    return has(part) && rule.find(',', rule.find(part)) < rule.find(';', rule.find(part));
  };
  return has("FREQ=YEARLY") && !lists("BYHOUR") && !lists("BYMINUTE") && !lists("BYSECOND") && !lists("BYMONTH=") &&
         !lists("BYDAY");
}

}  // namespace

// Only what decides offsets is passed to libical, in capitals, which is all that it reads.
void ZoneTable::take_definition(const ContentLine& line) {
  const std::string value = upper_case(line.value.value_or(""));
  const std::string& name = line.name;
  if (name == "begin" && value == "VTIMEZONE") {
    open_ = {.line = line.number, .text = "BEGIN:VTIMEZONE\r\nTZID:zone\r\n"};
    return;
  }
  if (name == "tzid") open_.id = zone_key(line.value.value_or(""));
  open_.observances += name == "begin" ? 1 : 0;
  open_.starts += name == "dtstart" ? 1 : 0;
  open_.offsets += name == "tzoffsetfrom" || name == "tzoffsetto" ? 1 : 0;
  constexpr std::size_t kMostRules = 200;
  if (name == "rrule" && (++open_.rules > kMostRules || !is_once_a_year(value))) open_.runs_away = true;
  for (const char* kept : {"begin", "end", "dtstart", "tzoffsetfrom", "tzoffsetto", "rrule", "rdate"}) {
    if (name == kept) open_.text += upper_case(name) + ':' + value + "\r\n";
  }
  if (name == "end" && value == "VTIMEZONE" && open_.observances > 0) definitions_[open_.id] = open_;
}

const Zone* ZoneTable::refer(const std::string& id, std::size_t line) {
  first_use_.try_emplace(id, line);
  return &zones_[{calendar_, id}];
}

void ZoneTable::end_calendar() {
  for (const auto& [id, line] : first_use_) zones_[{calendar_, id}] = resolve(id, line);
  first_use_.clear();
  definitions_.clear();
}

Zone ZoneTable::resolve(const std::string& id, std::size_t line) const {
  if (const auto found = definitions_.find(zone_key(id)); found != definitions_.end()) {
    const Definition& definition = found->second;
    const bool complete =
        definition.starts == definition.observances && definition.offsets == 2 * definition.observances;
    if (const auto zone = complete && !definition.runs_away ? Zone::defined_by(definition.text) : std::nullopt)
      return *zone;
    throw InputError(
        "{}:{}: the definition of the time zone {} is damaged, or changes more than yearly. Export the calendar again.",
        file_, definition.line, in_quotes(id));
  }
  // Some programs put a path before the name: /mozilla.org/20070129_1/Europe/Vienna.
  for (std::string name = id.substr(0, 200);; name.erase(0, name.find('/') + 1)) {
    if (const auto zone = Zone::named(name)) return *zone;
    if (!id.starts_with('/') || name.find('/') == std::string::npos) break;
  }
  throw InputError(
      "{}:{}: unknown time zone {}.{} Export the calendar with its time zones, or write an IANA name such as "
      "Europe/Vienna here.",
      file_, line, in_quotes(id), suggestion(id, Zone::known_names()));
}

}  // namespace almanac
