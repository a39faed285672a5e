#pragma once

#include <bit>
#include <vector>

#include "agents/strategies/strategy.hpp"
#include "common/support/lists.hpp"

namespace almanac::market {

// The points of one owner's time that have a price. A meeting covers its own slots and, after them, the shortest of the
// trips from there to the owner's other meetings, since whichever comes next needs at least that.
//
// Invariant, on which the bound rests: two meetings that cover the same point clash. Conversely, two that overlap share
// a point, since the points are the maximal cliques of the interval graph of all possible starts. So a long calendar
// with few starts has few points.
//
// During trading it also says which meetings a hold could block.
class PricePoints {
 public:
  struct Range {
    std::uint32_t first;
    std::uint32_t end;
  };

  PricePoints() = default;
  PricePoints(const OwnerBrief& brief, const std::vector<std::vector<Slot>>& starts);

  std::size_t size() const { return slots_.size(); }

  // The points that one invitation covers from `start`.
  Range covered(std::size_t invitation, Slot start) const { return between(start, start + extents_[invitation]); }

  // Visits, once each, the invitations except `but` that have a start which clashes with `span`. With travel times it
  // may visit a few more.
  template <class Visitor>
  void for_each_near(const Span& span, std::uint32_t but, Visitor&& visit) {
    Range range = between(span.start - reach_, span.end + reach_);
    if (reach_ > 0) range = {std::max(range.first, 1U) - 1, std::min<std::uint32_t>(range.end + 1, slots_.size())};
    if (visits_.empty()) {
      std::uint64_t near = 0;
      for (std::uint32_t point = range.first; point < range.end; ++point) near |= masks_[point];
      for (near &= ~(std::uint64_t{1} << but % 64); near != 0; near &= near - 1) visit(std::countr_zero(near));
      return;
    }
    visits_[but] = ++visit_;
    for (std::uint32_t at = first_present_[range.first]; at < first_present_[range.end]; ++at) {
      if (std::exchange(visits_[present_[at]], visit_) != visit_) visit(present_[at]);
    }
  }

 private:
  Range between(Slot start, Slot end) const {
    return {static_cast<std::uint32_t>(first_not_below(slots_, start)),
            static_cast<std::uint32_t>(first_not_below(slots_, end))};
  }
  void choose_slots(const std::vector<std::vector<Slot>>& starts);
  void index_invitations(const std::vector<std::vector<Slot>>& starts);

  Slot reach_ = 0;             // The owner's longest travel time.
  std::vector<Slot> extents_;  // For each invitation: how many slots it covers.
  std::vector<Slot> slots_;    // The slot of each point, ascending.

  // The invitations that can cover each point: as bits for the usual owner, who has up to 64, and else as lists.
  std::vector<std::uint64_t> masks_;
  std::vector<std::uint32_t> present_;
  std::vector<std::uint32_t> first_present_;  // Where each point's list begins in `present_`.
  std::vector<std::uint32_t> visits_;  // For each invitation, the last search that met it. Empty if masks are used.
  std::uint32_t visit_ = 0;            // Counts the searches.
};

}  // namespace almanac::market
