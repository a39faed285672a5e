#pragma once

#include <array>
#include <bit>
#include <functional>

#include "agents/strategies/strategy.hpp"

// A strategy's part in a sealed run, where the synchronizer hears nothing of any one meeting. The conductor's work is
// split in two. On each host, a `Tallier` keeps what its events report, and adds it up. At the hub, a `TotalsConductor`
// decides from the sums over all hosts. Neither may depend on which events share a host.
namespace almanac {

// Whole numbers that are added modulo 2^64, and so can be masked.
using Words = std::vector<std::uint64_t>;

// Totals travel as structs whose members are all `Utility`, or arrays of it.
template <class Totals>
constexpr std::size_t kWordsIn = sizeof(Totals) / sizeof(Utility);

template <class Totals>
Words to_words(const Totals& totals) {
  const auto words = std::bit_cast<std::array<std::uint64_t, kWordsIn<Totals>>>(totals);
  return {words.begin(), words.end()};
}

// A dishonest host can make a sum anything, so each is kept to a size at which any two can be added.
template <class Totals>
Totals from_words(const Words& words) {
  std::array<Utility, kWordsIn<Totals>> figures{};
  for (std::size_t nth = 0; nth < figures.size(); ++nth)
    figures.at(nth) = std::clamp(static_cast<Utility>(words.at(nth)), 1 - kMostBonusInAll, kMostBonusInAll - 1);
  return std::bit_cast<Totals>(figures);
}

// Adds modulo 2^64, as masks do, so that a total does not depend on how its terms are grouped.
inline void add_to(Utility& total, Utility term) {
  total = static_cast<Utility>(static_cast<std::uint64_t>(total) + static_cast<std::uint64_t>(term));
}

// Counts values by their first three binary digits. Histograms add up, which a maximum or a set does not.
struct Histogram {
  void add(Utility value) { ++counts.at(bucket_of(value)); }
  // The least value of each bucket that has any, ascending.
  std::vector<Utility> floors() const;
  // How many values are in a higher bucket than this one.
  Utility count_above(Utility value) const;

  static std::size_t bucket_of(Utility value);
  // The least value of its bucket.
  static Utility floor_of(Utility value) { return least_in(bucket_of(value)); }
  static Utility least_in(std::size_t bucket);

  std::array<Utility, 216> counts{};  // Enough for twice kMostBonus.
};

// Of the events' Ready messages.
struct ReadyTotals {
  void add(const ConductorBrief::Entrant& entrant);

  Utility events = 0;
  Utility attendees = 0;
  Utility top_utility = 0;
  Utility top_preference = 0;  // Of the top utility for each attendee.
  Utility with_priority = 0;   // These five count events.
  Utility with_followers = 0;
  Utility steered = 0;
  Utility anchored = 0;
  Utility distorted = 0;
  Histogram sizes;
  Histogram top_utilities;  // Only to a power of two, which gives no start away.
  Histogram top_bonuses;
  Histogram stated_bonuses;
};

// Of the events' Outcomes, and the people's last Figures.
struct FinalTotals {
  Utility welfare = 0;
  Utility bonus = 0;
  Utility discomfort = 0;
};

// A host's side. Its brief has the host's own events that are ready, which may be none.
class Tallier {
 public:
  // Sends those events a StartRound, to be filled in.
  using Invite = std::function<proto::StartRound&(std::span<const std::uint32_t> events)>;

  virtual ~Tallier() = default;

  // Passes the hub's StartRound on to the events that it concerns.
  virtual void start_round(const proto::StartRound& start, const Invite& invite) = 0;
  // As `RoundConductor::note`.
  virtual void note(std::size_t event, const proto::EndRound& end) = 0;
  // Whether each person sends Figures in this round.
  virtual bool awaits_figures() const { return false; }
  // `people` has the sums of those.
  virtual Words close_round(const proto::sealed::Figures& people) = 0;
  // The `keep` of that event's Finish, if the hub's has it.
  virtual bool keeps(std::size_t /*event*/) const { return true; }
};

// The hub's side.
class TotalsConductor {
 public:
  virtual ~TotalsConductor() = default;

  // Nothing ends the negotiation. `hurried` says that the time is up.
  virtual std::optional<proto::StartRound> plan_round(bool hurried) = 0;
  // How many words the round that was planned last is answered with.
  virtual std::size_t words_awaited() const = 0;
  virtual void close_round(const Words& totals) = 0;

  // Of the schedule that would be the result now. Its round is not used.
  virtual Standing standing() const = 0;
  // Asked at the end: the `keep` of Finish.
  virtual bool keeps() const = 0;
  virtual void report(proto::Result& result) const = 0;
};

}  // namespace almanac
