#include "agents/strategies/totals.hpp"

namespace almanac {
namespace {

constexpr std::size_t kBucketsInOctave = 4;

}  // namespace

std::size_t Histogram::bucket_of(Utility value) {
  const auto bounded = static_cast<std::uint64_t>(std::clamp<Utility>(value, 0, 2 * kMostBonus));
  if (bounded < 2 * kBucketsInOctave) return bounded;
  const auto dropped = static_cast<unsigned>(std::bit_width(bounded / (2 * kBucketsInOctave)));
  return dropped * kBucketsInOctave + (bounded >> dropped);
}

Utility Histogram::least_in(std::size_t bucket) {
  const std::size_t dropped = std::max<std::size_t>(bucket / kBucketsInOctave, 1) - 1;
  return static_cast<Utility>((bucket - dropped * kBucketsInOctave) << dropped);
}

std::vector<Utility> Histogram::floors() const {
  std::vector<Utility> found;
  for (std::size_t bucket = 0; bucket < counts.size(); ++bucket) {
    if (counts.at(bucket) > 0) found.push_back(least_in(bucket));
  }
  return found;
}

Utility Histogram::count_above(Utility value) const {
  Utility count = 0;
  for (const Utility some : std::span(counts).subspan(bucket_of(value) + 1)) add_to(count, some);
  return count;
}

void ReadyTotals::add(const ConductorBrief::Entrant& entrant) {
  ++events;
  attendees += entrant.attendees;
  top_utility += entrant.top_utility;
  top_preference += entrant.top_utility / entrant.attendees;
  with_priority += entrant.stated_bonus > 0 ? 1 : 0;
  with_followers += entrant.precedence > 0 ? 1 : 0;
  steered += entrant.is_steered() ? 1 : 0;
  anchored += entrant.is_anchored ? 1 : 0;
  sizes.add(entrant.attendees);
  top_utilities.add(static_cast<Utility>(std::bit_floor(static_cast<std::uint64_t>(entrant.top_utility))));
  top_bonuses.add(entrant.top_bonus);
  stated_bonuses.add(entrant.stated_bonus);
}

}  // namespace almanac
