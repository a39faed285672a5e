#pragma once

#include <cstdint>
#include <optional>

#include "proto/market.pb.h"

namespace almanac::market {

// The course of a run: which rules each round has.
class PhaseSchedule {
 public:
  struct Situation {
    bool active = false;           // Some event wanted or learnt something in the last round.
    bool left_out = false;         // The kept schedule lacks a meeting.
    bool placing_matters = false;  // Those, at their prices, account for most of its distance from the bound.
    bool gently = false;           // Urgency grows slowly, so that meetings first try to fit in by taking guests.
    bool proven = false;           // It meets the bound.
    bool hurried = false;
  };

  // `unit` is a typical preference, so that their scale does not matter.
  PhaseSchedule(double unit, std::uint32_t effort, std::size_t events);

  // Nothing once the run is over.
  std::optional<proto::market::Rules> next(const Situation& situation);

 private:
  enum class Stage { prices, settle, trade, press, polish, over };

  bool is_done(const Situation& situation) const;
  void advance(const Situation& situation);
  void enter(Stage stage, std::uint32_t length);
  double glide(double from, double to) const;

  double unit_;
  std::uint32_t budget_;  // Rounds left for trading and pressing.
  std::uint32_t longest_settling_;
  Stage stage_ = Stage::prices;
  std::uint32_t round_ = 0;  // Within the stage.
  std::uint32_t length_;
};

}  // namespace almanac::market
