#pragma once

#include <algorithm>
#include <map>
#include <utility>

#include <cstdint>
#include "common/support/ids.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

// Names a meeting in people's `exclusions`. It is 0 for a meeting that is in none.
using Panel = std::uint32_t;

// Where and when a meeting would hold someone. `end` is the first slot after it.
struct Span {
  Slot start = 0;
  Slot end = 0;
  LocationId location;
  Panel panel = 0;

  SlotRange slots() const { return {start, end}; }
};

inline bool overlap(const Span& a, const Span& b) { return a.start < b.end && b.start < a.end; }

// The slots needed between meetings in two locations: the same both ways, and 0 unless set.
class Travel {
 public:
  using Route = std::pair<LocationId, LocationId>;

  static Route route(LocationId a, LocationId b) { return {std::min(a, b), std::max(a, b)}; }

  void set(LocationId a, LocationId b, Slot slots) {
    routes_[route(a, b)] = slots;
    longest_ = std::max(longest_, slots);
  }

  Slot between(LocationId a, LocationId b) const {
    if (longest_ == 0) return 0;
    const auto found = routes_.find(route(a, b));
    return found == routes_.end() ? 0 : found->second;
  }

  Slot longest() const { return longest_; }
  const std::map<Route, Slot>& routes() const { return routes_; }

  bool operator==(const Travel&) const = default;

 private:
  std::map<Route, Slot> routes_;
  Slot longest_ = 0;
};

}  // namespace almanac
