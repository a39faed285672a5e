#pragma once

#include <span>
#include <vector>

#include "agents/strategies/strategy.hpp"

namespace almanac::market {

// The slots at which an owner's meetings can collide. Two starts overlap exactly if they share one, so nothing is lost
// by pricing only these, and a long calendar costs nothing.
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

  // Visits every invitation that has a start which clashes with `span`, some repeatedly, and with travel a few more.
  template <class Visitor>
  void for_each_near(const Span& span, Visitor&& visit) const {
    Range range = between(span.start - reach_, span.end + reach_);
    if (reach_ > 0) range = {std::max(range.first, 1U) - 1, std::min<std::uint32_t>(range.end + 1, slots_.size())};
    for (std::uint32_t at = first_present_[range.first]; at < first_present_[range.end]; ++at) visit(present_[at]);
  }

 private:
  Range between(Slot start, Slot end) const {
    const auto first = std::ranges::lower_bound(slots_, start);
    return {static_cast<std::uint32_t>(first - slots_.begin()),
            static_cast<std::uint32_t>(std::lower_bound(first, slots_.end(), end) - slots_.begin())};
  }
  void choose_slots(const std::vector<std::vector<Slot>>& starts);
  void index_invitations(const std::vector<std::vector<Slot>>& starts);

  Slot reach_ = 0;
  std::vector<Slot>
      extents_;  // For each invitation: its length, and the travel that follows it wherever the owner goes.
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> present_;           // The invitations that can cover each point,
  std::vector<std::uint32_t> first_present_{0};  // and where each point's begin.
};

}  // namespace almanac::market
