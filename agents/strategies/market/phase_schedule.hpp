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
// - settle: events take free starts, best first by utility less price, until no more are placed. Higher bonuses go
// first.
// - trade: any event may displace others, under fading noise.
// - press: only events without a hold may displace others, with growing urgency. It is skipped if none is left out.
// - insist: the same for much longer and with no regard to welfare, if the bound leaves hope that all can be placed.
// - polish: only moves that displace no meeting, by plain utility, until nothing moves. With bonuses, an event without
// a hold may still displace lesser ones.
//
// Trade and press alternate for as long as the distance to the bound is worth it. Every phase begins from the kept
// schedule.
//
// Only *contenders* need prices and trading: the events that are not anchored to a previous start. So those phases are
// no longer than their number calls for, and a lone contender just takes its best free start.
class PhaseSchedule {
 public:
  struct Situation {
    bool active = false;    // Some event wanted or learnt something in the last round.
    bool all_rest = false;  // Every event has fallen silent.
    bool hurried = false;   // The time is up.
    bool left_out = false;  // The kept schedule lacks a meeting.

    bool placing_matters = false;  // The meetings that are left out are worth a long press.
    bool all_may_fit = false;      // They account for nearly all of the distance to the bound.
    bool has_days = false;         // Some people have wishes or limits for their days.
    bool has_guests = false;       // Some meetings have optional attendees.
    bool has_orders = false;       // Some meetings follow others.
    bool has_priorities = false;   // Some meetings have a bonus of their own.
    bool is_steered = false;       // Pins or an earlier schedule add to the bonuses.
    double fall_of_bound = 0;      // The share by which prices have lowered the bound on welfare.
    double gap = 1;            // From the kept schedule to the bound, as a share of its welfare; 1 if that is unknown.
    double size = 0;           // The attendees times the starts of all events, which a round's work grows with.
    double churn = 0;          // The share of the events that lack a hold, less the share that lack a kept start.
    std::uint32_t placed = 0;  // In the kept schedule.
  };

  // `unit` is a typical preference, which makes the method independent of the scale of preferences. `waves` has the
  // least bonus of each wave of settling but the last, ascending.
  PhaseSchedule(double unit, std::uint32_t effort, std::size_t events, std::size_t anchored,
                std::vector<Utility> waves);

  // The rules of the next round, or nothing once the run is over.
  std::optional<proto::market::Rules> next(const Situation& situation);
  // The rules of a round that follows that one without a report. A phase's last round is always reported.
  std::optional<proto::market::Rules> next_unreported(const Situation& situation);

 private:
  enum class Phase { prices, settle, trade, press, insist, polish, over };

  proto::market::Rules take_round(const Situation& situation);
  bool is_done(const Situation& situation) const;
  std::uint32_t pricing_length(const Situation& situation) const;
  std::uint32_t cycle_length(const Situation& situation) const;
  double rivals() const { return static_cast<double>(std::max<std::size_t>(contenders_, 1) - 1); }
  double trading_budget(const Situation& situation) const;
  std::uint32_t insisting_left(const Situation& situation) const;
  void set_rules(const Situation& situation, proto::market::Rules& rules) const;
  void set_rules_with_days(const Situation& situation, proto::market::Rules& rules);
  void advance(const Situation& situation);
  void enter(Phase phase, std::uint32_t length);
  double now(const GeometricSchedule& value) const { return value.at(round_, length_); }

  double unit_;
  double effort_;
  std::size_t events_;
  std::size_t contenders_;  // The events that are not anchored, or all once pressing has failed to let one in.

  Phase phase_ = Phase::prices;
  std::uint32_t round_ = 0;               // Within the phase, from 0.
  double cooled_ = 0;                     // How far the heat of pricing has fallen, from 0 to 1.
  std::uint32_t last_placing_round_ = 0;  // Of the settling phase.
  std::uint32_t most_placed_ = 0;
  std::uint32_t rounds_traded_ = 0;  // Pressing included.
  std::uint32_t rounds_insisted_ = 0;
  DayAnnealing days_;
  std::vector<Utility> waves_;  // The least bonus of each wave of settling that is yet to end, the next last.
  std::uint32_t wave_began_ = 0;
  std::uint32_t length_ = 0;  // The most rounds that this phase may take.
};

}  // namespace almanac::market
