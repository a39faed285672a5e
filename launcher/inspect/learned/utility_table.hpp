#pragma once

#include <map>

#include "common/model/instance.hpp"

namespace almanac {

// Turns a meeting's utility back into its start, as anyone can who knows its attendees' preferences. A plan states
// those, and sooner is always a little better there, so most of its starts have a utility of their own.
class UtilityTable {
 public:
  explicit UtilityTable(const Meeting& meeting);

  // Nothing unless exactly one start can have it.
  std::optional<Slot> start_with(Utility utility) const;

 private:
  std::map<Utility, std::optional<Slot>> starts_;
};

}  // namespace almanac
