#include "common/formats/invitations/ics_zone.hpp"

#include <fmt/format.h>

#include "common/formats/invitations/ics_lines.hpp"

namespace almanac {
namespace {

std::string ics_offset(int seconds) {
  return fmt::format("{}{:02}{:02}", seconds < 0 ? '-' : '+', std::abs(seconds) / kHour,
                     std::abs(seconds) % kHour / kMinute);
}

// `onset` is on the wall clock before the change. `rule` is a whole line, or empty.
std::string observance(bool is_daylight, Seconds onset, int before, int after, const std::string& rule = "") {
  return fmt::format("BEGIN:{0}\r\nDTSTART:{1}\r\n{4}TZOFFSETFROM:{2}\r\nTZOFFSETTO:{3}\r\nEND:{0}\r\n",
                     is_daylight ? "DAYLIGHT" : "STANDARD", ics_local_time(onset), ics_offset(before),
                     ics_offset(after), rule);
}

// A clock change on the nth weekday of a month, or with an `nth` of -1 on the last.
struct YearlyChange {
  static YearlyChange like(Seconds onset, bool counts_from_the_end) {
    const CivilTime date = CivilTime::of(onset);
    return {date.month, counts_from_the_end ? -1 : (date.day + 6) / 7, weekday_of(onset),
            onset - floor_to(onset, kDay)};
  }

  Seconds onset_in(int year) const {
    Seconds day = *CivilTime{year, month}.seconds();
    while (weekday_of(day) != weekday) day += kDay;
    while (nth < 0 && CivilTime::of(day + 7 * kDay).month == month) day += 7 * kDay;
    return day + std::max(0, nth - 1) * 7 * kDay + clock;
  }

  int month = 1;
  int nth = 1;
  int weekday = 0;
  Seconds clock = 0;
};

// The rule that gives these onsets, one in each year.
std::optional<YearlyChange> rule_for(const std::vector<Seconds>& onsets) {
  for (const bool counts_from_the_end : {true, false}) {
    const YearlyChange rule = YearlyChange::like(onsets.front(), counts_from_the_end);
    int year = CivilTime::of(onsets.front()).year;
    if (rule.nth < 5 && std::ranges::all_of(onsets, [&](Seconds onset) { return onset == rule.onset_in(year++); }))
      return rule;
  }
  return std::nullopt;
}

}  // namespace

IcsZone::IcsZone(const Letterhead& letterhead)
    : name_(letterhead.zone), changes_(letterhead.clock_changes), plan_ends_(letterhead.ends) {
  // An instance may call its zone anything, and these would need quotes.
  std::erase_if(name_, [](unsigned char c) {
    return c < 0x20 || c == 0x7F || std::string_view("\";:,\\").find(static_cast<char>(c)) != std::string_view::npos;
  });
}

IcsZone IcsZone::of(const Invite& invite, const Letterhead& letterhead) {
  const auto other =
      invite.series ? letterhead.other_zones.find(invite.series->repeat.zone) : letterhead.other_zones.end();
  if (other == letterhead.other_zones.end()) return IcsZone(letterhead);
  return IcsZone({.zone = other->first, .clock_changes = other->second, .ends = letterhead.ends});
}

Seconds IcsZone::wall_clock(Seconds utc) const {
  const auto next = std::ranges::upper_bound(changes_, utc, {}, &ClockChange::at);
  return utc + (next == changes_.begin() ? next : next - 1)->offset;
}

Seconds IcsZone::utc(Seconds wall_clock) const {
  int offset = changes_.front().offset;
  for (const ClockChange& change : changes_) {
    if (wall_clock >= change.at + std::max(offset, change.offset)) offset = change.offset;
  }
  return wall_clock - offset;
}

std::string IcsZone::line(std::string_view property, Seconds wall_clock) const {
  return fmt::format("{};TZID={}:{}", property, name_, ics_local_time(wall_clock));
}

// The rules must have held for a year before the first series, which is where `changes_` begin, and go on after the
// plan.
std::optional<std::string> IcsZone::yearly_rules() const {
  constexpr int kFirstYear = 1970;
  if (changes_.size() < 5 || changes_[2].at > changes_[0].at + 371 * kDay || changes_.back().at < plan_ends_)
    return std::nullopt;
  std::map<std::pair<int, int>, std::vector<Seconds>> onsets;  // By the offsets before and after.
  for (std::size_t nth = 1; nth < changes_.size(); ++nth)
    onsets[{changes_[nth - 1].offset, changes_[nth].offset}].push_back(changes_[nth].at + changes_[nth - 1].offset);
  if (onsets.size() != 2) return std::nullopt;
  std::string ics;
  for (const auto& [offsets, times] : onsets) {
    const auto [before, after] = offsets;
    const std::optional<YearlyChange> rule = rule_for(times);
    if (!rule) return std::nullopt;
    ics.insert(0, observance(after > before, rule->onset_in(kFirstYear), before, after,
                             fmt::format("RRULE:FREQ=YEARLY;BYMONTH={};BYDAY={}{}\r\n", rule->month, rule->nth,
                                         ics_weekday(rule->weekday))));
  }
  return ics;
}

std::string IcsZone::definition() const {
  std::string ics = "BEGIN:VTIMEZONE\r\n";
  append_line(ics, "TZID:" + name_);
  if (const std::optional<std::string> rules = yearly_rules()) return ics + *rules + "END:VTIMEZONE\r\n";
  const int standard = std::ranges::min(changes_, {}, &ClockChange::offset).offset;
  int before = changes_.front().offset;
  for (const ClockChange& change : changes_) {
    ics += observance(change.offset != standard, change.at + before, before, change.offset);
    before = change.offset;
  }
  return ics + "END:VTIMEZONE\r\n";
}

}  // namespace almanac
