#include "common/formats/calendars/zone_table.hpp"

#include <algorithm>

#include "common/formats/calendars/recurrence_rule.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "common/time/zones/zone_names.hpp"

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

// Many programs list only the clock changes around the events that they export, and a series outlives those.
Zone with_known_continuation(const Zone& defined, const std::string& id, const Interval& changes,
                             std::size_t observances) {
  // A single offset since 1970 or before is a way to say "always".
  const bool is_timeless = changes.begins < 366 * kDay && (changes.ends >= kForever || observances == 1);
  const std::optional<Zone> known = is_timeless ? std::nullopt : Zone::named(id);
  if (!known) return defined;
  const Seconds last = changes.ends + kDay;
  // One that differs from the known zone where its list ends is no excerpt of it.
  const bool is_excerpt = changes.ends < kForever && known->offset_at(last) == defined.offset_at(last);
  return defined.continued_by(*known, {changes.begins - kDay, is_excerpt ? last : kForever});
}

}  // namespace

// Only what decides offsets is passed to libical, in capitals, which is all that it reads.
void ZoneTable::take_definition(const ContentLine& line) {
  // Some write the last Sunday as the fifth, as Windows stores it.
  std::string value = replaced(upper_case(line.value.value_or("")), "BYDAY=5", "BYDAY=-1");
  const std::string& name = line.name;
  if (name == "begin" && value == "VTIMEZONE") {
    open_ = {.line = line.number, .text = "BEGIN:VTIMEZONE\r\nTZID:zone\r\n"};
    return;
  }
  if (name == "tzid") open_.id = zone_key(line.value.value_or(""));
  open_.observances += name == "begin" ? 1 : 0;
  open_.starts += name == "dtstart" ? 1 : 0;
  if (name == "tzoffsetfrom" || name == "tzoffsetto") {
    std::erase(value, ':');
    const bool is_sound = (value.size() == 5 || value.size() == 7) && fixed_offset_in(value.substr(0, 5)) &&
                          parse_number<unsigned>(value.substr(1));
    open_.offsets += is_sound ? 1 : 0;
  }
  constexpr std::size_t kMostRules = 200;
  if (name == "rrule" && (++open_.rules > kMostRules || !is_once_a_year(value))) open_.runs_away = true;
  note_changes(line, value);
  for (const char* kept : {"begin", "end", "dtstart", "tzoffsetfrom", "tzoffsetto", "rrule", "rdate"}) {
    if (name == kept) open_.text += upper_case(name) + ':' + value + "\r\n";
  }
  if (name == "end" && value == "VTIMEZONE" && open_.observances > 0) definitions_[open_.id] = open_;
}

void ZoneTable::note_changes(const ContentLine& line, const std::string& value) {
  const auto note = [&](Seconds time) {
    open_.changes = {std::min(open_.changes.begins, time), std::max(open_.changes.ends, time)};
  };
  if (line.name == "rrule") {
    const RecurrenceRule rule(value);
    open_.runs_away = open_.runs_away || !rule.sound;
    open_.endless_rules += rule.until || rule.count ? 0 : 1;
    note(rule.until   ? rule.until->wall_clock
         : rule.count ? open_.changes.ends + (*rule.count - 1) * 365 * kDay
                      : kForever);
  } else if (line.name == "dtstart" || line.name == "rdate") {
    for (const std::string& item : split(value, ',')) {
      if (const std::optional<Stamp> change = parse_stamp(item)) note(change->wall_clock);
    }
  }
}

void ZoneTable::take_calendar_property(const ContentLine& line) {
  if (line.name == "tz") vcalendar_zone_line_ = line.number;
  if (line.name == "x-wr-timezone" && !line.value.value_or("").empty())
    calendar_zone_.emplace(*line.value, line.number);
}

const Zone* ZoneTable::refer(const std::string& id, std::size_t line) {
  constexpr std::size_t kMostZones = 1'000;
  if (id.empty()) return floating();
  first_use_.try_emplace(id, line);
  if (first_use_.size() > kMostZones)
    throw InputError("{}:{}: past the limit of {} time zones in a calendar. Is it the right file?", file_, line,
                     with_commas(kMostZones));
  return &zones_.by_id[{calendar_, id}];
}

std::optional<Seconds> ZoneTable::day_beginning_at(Seconds utc) {
  constexpr std::size_t kMostTried = 20;
  if (!defined_) {
    defined_.emplace();
    if (calendar_zone_) defined_->push_back(resolve(calendar_zone_->first, 0).zone);
    for (const auto& entry : definitions_) {
      if (defined_->size() < kMostTried) defined_->push_back(resolve(entry.first, 0).zone);
    }
  }
  for (const Zone& zone : *defined_) {
    if (const Seconds local = utc + zone.offset_at(utc); local % kDay == 0) return local;
  }
  return std::nullopt;
}

void ZoneTable::end_calendar() {
  for (const auto& [id, line] : first_use_) settle(id, resolve(id, line));
  Meaning floating_times =
      calendar_zone_ ? resolve(calendar_zone_->first, calendar_zone_->second) : Meaning{owners_zone_};
  if (vcalendar_zone_line_ > 0) {
    floating_times.doubt = {
        fmt::format(
            "{}:{}: this is a vCalendar 1.0 (.vcs) file, whose time zones are not read. Export it as iCalendar (.ics).",
            file_, vcalendar_zone_line_),
        true};
  }
  settle("", std::move(floating_times));
  first_use_.clear();
  definitions_.clear();
  defined_.reset();
  calendar_zone_.reset();
  vcalendar_zone_line_ = 0;
  ++calendar_;
}

void ZoneTable::settle(const std::string& id, Meaning meaning) {
  const Zone& zone = zones_.by_id[{calendar_, id}] = std::move(meaning.zone);
  if (meaning.doubt) zones_.doubts[&zone] = std::move(*meaning.doubt);
}

ZoneTable::Meaning ZoneTable::resolve(const std::string& id, std::size_t line) const {
  const auto found = definitions_.find(zone_key(id));
  if (found == definitions_.end()) return resolve_by_name(id, line);
  const Definition& definition = found->second;
  // Clocks that change one way every year must also change back.
  const bool complete = definition.starts == definition.observances &&
                        definition.offsets == 2 * definition.observances &&
                        (definition.endless_rules != 1 || !Zone::named(id));
  const std::optional<Zone> defined =
      complete && !definition.runs_away ? Zone::defined_by(definition.text) : std::nullopt;
  if (defined) return {with_known_continuation(*defined, id, definition.changes, definition.observances)};
  Meaning meaning = resolve_by_name(id, line);
  const std::string damage =
      fmt::format("{}:{}: the definition of the time zone {} is damaged, or changes more than yearly", file_,
                  definition.line, in_quotes(id));
  if (!meaning.doubt) meaning.doubt = {damage + ", so the zone of that name is used."};
  if (meaning.doubt->is_fault) meaning.doubt->message = damage + ". Export the calendar again.";
  return meaning;
}

ZoneTable::Meaning ZoneTable::resolve_by_name(const std::string& id, std::size_t line) const {
  if (const std::optional<int> offset = fixed_offset_in(id)) return {Zone::fixed(*offset)};
  // IANA has these two as zones without summer time, which whoever wrote one may not know.
  const bool is_doubtful = equal_ignoring_case(id, "EST") || equal_ignoring_case(id, "MST");
  if (const std::optional<Zone> zone = Zone::named(id); zone && !is_doubtful) return {*zone};
  const auto assumed = [&](const Zone& zone, const char* whose) {
    return Meaning{zone, FileZones::Doubt{
                             fmt::format("{}:{}: the file does not define the time zone {}, so it is taken to be {}{}.",
                                         file_, line, in_quotes(id), whose, zone.name())}};
  };
  if (is_doubtful) return assumed(Zone::named(id).value_or(Zone()), "the same all year: IANA's ");
  if (is_custom_zone(id)) return assumed(owners_zone_, "its owner's, ");
  if (const std::optional<Zone> zone = Zone::named(zone_abbreviated(id).value_or(""))) return assumed(*zone, "");
  constexpr std::size_t kMostSuggestions = 20;  // Each compares with all zones.
  return {Zone(), FileZones::Doubt{fmt::format("{}:{}: unknown time zone {}.{} Export the calendar with its time "
                                               "zones, or write an IANA name such as Europe/Vienna here.",
                                               file_, line, in_quotes(id),
                                               zones_.doubts.size() < kMostSuggestions ? zone_suggestion(id) : ""),
                                   true}};
}

}  // namespace almanac
