#pragma once

#include <vector>

#include "common/time/civil_time.hpp"

namespace almanac {

// An event in someone's calendar with a UID of almanac's. It may be this plan's own invitation, or another plan's.
struct SeenEvent {
  std::string uid;
  // The first line of its description, which names the attendees: "With Ana and Bo". It is empty for a meeting of one,
  // and unset if the export left all text out.
  std::optional<std::string> company;
  std::vector<Interval> busy;
};

constexpr std::string_view kUidEnding = "@almanac";

}  // namespace almanac
