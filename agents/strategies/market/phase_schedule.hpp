#pragma once

#include <cstdint>
#include <optional>

#include "agents/strategies/market/parameters.hpp"
#include "proto/market.pb.h"

namespace almanac::market {

// The annealing schedule of a run: which phase each round is in, and so which rules the synchronizer sends with it.
//
// - prices: the Lagrangian prices and the bound are found. Nobody holds anything yet.
// - settle: events take free starts, best first by utility less price, until nothing moves.
// - trade: any event may displace others, under fading noise.
// - press: only events without a hold may displace others, with growing urgency. It is skipped if none is left out.
// - polish: only moves that displace no meeting, by plain utility, until nothing moves.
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
  };

  // `unit` is a typical preference, which makes the method independent of the scale of preferences.
  PhaseSchedule(double unit, std::uint32_t effort, std::size_t events);

  // The rules of the next round, or nothing once the run is over.
  std::optional<proto::market::Rules> next(const Situation& situation);

 private:
  enum class Phase { prices, settle, trade, press, polish, over };

  bool is_done(const Situation& situation) const;
  void advance(const Situation& situation);
  void enter(Phase phase, std::uint32_t length);
  double now(const GeometricSchedule& value) const { return value.at(round_, length_); }

  double unit_;
  std::uint32_t budget_;  // Rounds left for trading and pressing.
  std::uint32_t longest_settling_;
  Phase phase_ = Phase::prices;
  std::uint32_t round_ = 0;  // Within the phase, from 0.
  std::uint32_t length_;     // The most rounds that this phase may take.
};

}  // namespace almanac::market
