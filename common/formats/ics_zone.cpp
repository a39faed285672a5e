#include "common/formats/ics_zone.hpp"

#include <fmt/format.h>

#include "common/formats/ics_lines.hpp"

namespace almanac {
namespace {

std::string ics_offset(int seconds) {
  return fmt::format("{}{:02}{:02}", seconds < 0 ? '-' : '+', std::abs(seconds) / kHour,
                     std::abs(seconds) % kHour / kMinute);
}

}  // namespace

IcsZone::IcsZone(const Calendar& calendar, const PlanFacts& plan)
    : name_(calendar.dates->zone), changes_(plan.clock_changes) {
  // An instance may call its zone anything, and these would need quotes.
  std::erase_if(name_, [](unsigned char c) {
    return c < 0x20 || c == 0x7F || std::string_view("\";:,\\").find(static_cast<char>(c)) != std::string_view::npos;
  });
  if (!changes_.empty()) return;
  changes_.push_back({calendar.utc(0) - kDay, static_cast<int>(calendar.wall_clock(0) - calendar.utc(0))});
  for (const Dates::Offset& offset : calendar.dates->offsets) {
    if (offset.seconds != changes_.back().offset) changes_.push_back({calendar.utc(offset.from), offset.seconds});
  }
}

Seconds IcsZone::wall_clock(Seconds utc) const {
  const auto next = std::ranges::upper_bound(changes_, utc, {}, &ClockChange::at);
  return utc + (next == changes_.begin() ? next : next - 1)->offset;
}

std::string IcsZone::line(std::string_view property, Seconds wall_clock) const {
  return fmt::format("{};TZID={}:{}", property, name_, ics_local_time(wall_clock));
}

std::string IcsZone::definition() const {
  std::string ics = "BEGIN:VTIMEZONE\r\n";
  append_line(ics, "TZID:" + name_);
  const int standard = std::ranges::min(changes_, {}, &ClockChange::offset).offset;
  int before = changes_.front().offset;
  for (const ClockChange& change : changes_) {
    ics += fmt::format("BEGIN:{0}\r\nDTSTART:{1}\r\nTZOFFSETFROM:{2}\r\nTZOFFSETTO:{3}\r\nEND:{0}\r\n",
                       change.offset == standard ? "STANDARD" : "DAYLIGHT", ics_local_time(change.at + before),
                       ics_offset(before), ics_offset(change.offset));
    before = change.offset;
  }
  return ics + "END:VTIMEZONE\r\n";
}

}  // namespace almanac
