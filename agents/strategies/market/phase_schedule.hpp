#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "agents/strategies/market/day_annealing.hpp"
#include "agents/strategies/market/parameters.hpp"
#include "proto/market.pb.h"

namespace almanac::market {

// The annealing schedule of a run: which phase each round is in, and so which rules the synchronizer sends with it.
//
// - prices: the Lagrangian prices and the bound are found. Nobody holds anything yet.
// - settle: events take free starts, best first by utility less price, until nothing moves. Higher bonuses go first.
// - trade: any event may displace others, under fading noise.
// - press: only events without a hold may displace others, with growing urgency. It is skipped if none is left out.
// - polish: only moves that displace no meeting, by plain utility, until nothing moves. With bonuses, an event without
// a hold may still displace lesser ones.
//
// Trade and press alternate until the effort is spent or the bound is met. Every phase begins from the kept schedule.
class PhaseSchedule {
 public:
  struct Situation {
    bool active = false;           // Some event wanted or learnt something in the last round.
    bool left_out = false;         // The kept schedule lacks a meeting.
    bool placing_matters = false;  // The meetings that are left out are worth a long press.
    bool slow_urgency = false;     // With guests to take from others, and no bonus that makes a place urgent.
    bool proven = false;           // The kept schedule meets the bound.
    bool hurried = false;          // The time is up.
    bool has_days = false;         // Some people have wishes or limits for their days.
    bool has_priorities = false;   // Some meetings have a bonus of their own.
    double churn = 0;              // The share of the events that lack a hold, less the share that lack a kept start.
    std::uint32_t placed = 0;      // In the kept schedule.
  };

  // `unit` is a typical preference, which makes the method independent of the scale of preferences. `waves` has the
  // least bonus of each wave of settling but the last, ascending.
  PhaseSchedule(double unit, std::uint32_t effort, std::size_t events, std::vector<Utility> waves);

  // The rules of the next round, or nothing once the run is over.
  std::optional<proto::market::Rules> next(const Situation& situation);

 private:
  enum class Phase { prices, settle, trade, press, polish, over };

  bool is_done(const Situation& situation) const;
  void set_rules(const Situation& situation, proto::market::Rules& rules) const;
  void set_rules_with_days(const Situation& situation, proto::market::Rules& rules);
  void advance(const Situation& situation);
  void enter(Phase phase, std::uint32_t length);
  double now(const GeometricSchedule& value) const { return value.at(round_, length_); }

  double unit_;
  std::uint32_t budget_;  // Rounds left for trading and pressing.
  std::uint32_t longest_settling_;
  Phase phase_ = Phase::prices;
  std::uint32_t round_ = 0;  // Within the phase, from 0.
  DayAnnealing days_;
  std::vector<Utility> waves_;  // The least bonus of each wave of settling that is yet to end, the next last.
  std::uint32_t wave_began_ = 0;
  std::uint32_t most_placed_ = 0;
  std::uint32_t last_placing_round_ = 0;  // Of the settling phase.
  std::uint32_t length_;                  // The most rounds that this phase may take.
};

}  // namespace almanac::market
