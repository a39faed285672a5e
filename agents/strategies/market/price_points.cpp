#include "agents/strategies/market/price_points.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace almanac::market {
namespace {

// Each invitation's length, plus the shortest trip from its location to that of any other invitation.
std::vector<Slot> extents_of(const OwnerBrief& brief) {
  std::map<LocationId, int> meetings_at;
  for (const Invitation& invitation : brief.invitations) ++meetings_at[invitation.location];
  std::map<LocationId, Slot> shortest_trip;
  for (const auto& [here, count] : meetings_at) {
    Slot& shortest = shortest_trip[here] = brief.rules().longest_gap();
    for (auto there = meetings_at.begin(); there != meetings_at.end() && shortest > 0; ++there) {
      if (there->first != here || count > 1) shortest = std::min(shortest, brief.rules().gap(here, there->first));
    }
  }
  std::vector<Slot> extents;
  extents.reserve(brief.invitations.size());
  for (const Invitation& invitation : brief.invitations)
    extents.push_back(invitation.length + shortest_trip[invitation.location]);
  return extents;
}

}  // namespace

PricePoints::PricePoints(const OwnerBrief& brief, const std::vector<std::vector<Slot>>& starts)
    : reach_(brief.rules().longest_gap()), extents_(extents_of(brief)) {
  choose_slots(starts);
  index_invitations(starts);
}

// Chooses the last start before each end. Meetings that are all under way at some slot are also all under way at one of
// these.
void PricePoints::choose_slots(const std::vector<std::vector<Slot>>& starts) {
  std::vector<Slot> edges;  // Twice the slot, plus 1 for a start, so that an end sorts first.
  for (std::size_t invitation = 0; invitation < starts.size(); ++invitation) {
    for (const Slot start : starts[invitation])
      edges.insert(edges.end(), {2 * start + 1, 2 * (start + extents_[invitation])});
  }
  std::ranges::sort(edges);
  for (std::size_t i = 1; i < edges.size(); ++i) {
    if (edges[i - 1] % 2 == 1 && edges[i] % 2 == 0) slots_.push_back(edges[i - 1] / 2);
  }
}

void PricePoints::index_invitations(const std::vector<std::vector<Slot>>& starts) {
  const auto for_each_presence = [&](auto&& visit) {
    for (std::uint32_t invitation = 0; invitation < starts.size(); ++invitation) {
      std::uint32_t point = 0;
      for (const Slot start : starts[invitation]) {
        const Range range = covered(invitation, start);
        for (point = std::max(point, range.first); point < range.end; ++point) visit(point, invitation);
      }
    }
  };
  if (starts.size() <= 64) {
    masks_.resize(slots_.size());
    return for_each_presence(
        [&](std::uint32_t point, std::uint32_t invitation) { masks_[point] |= std::uint64_t{1} << invitation; });
  }
  visits_.resize(starts.size());
  first_present_.assign(slots_.size() + 1, 0);
  for_each_presence([&](std::uint32_t point, std::uint32_t /*invitation*/) { ++first_present_[point + 1]; });
  std::partial_sum(first_present_.begin(), first_present_.end(), first_present_.begin());
  present_.resize(first_present_.back());
  std::vector<std::uint32_t> next = first_present_;
  for_each_presence([&](std::uint32_t point, std::uint32_t invitation) { present_[next[point]++] = invitation; });
}

}  // namespace almanac::market
