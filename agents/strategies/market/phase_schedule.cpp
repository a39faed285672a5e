#include "agents/strategies/market/phase_schedule.hpp"

#include <algorithm>
#include <cmath>

namespace almanac::market {
namespace {

constexpr std::uint32_t kPricingRounds = 60;
constexpr std::uint32_t kRoundsPerEffort = 400;
constexpr std::uint32_t kTradingRounds = 57;  // Short cycles from the kept schedule do better than long ones.
constexpr std::uint32_t kLongPress = 100;
constexpr std::uint32_t kShortPress = 10;
constexpr std::uint32_t kHurriedSettling = 30;

}  // namespace

PhaseSchedule::PhaseSchedule(double unit, std::uint32_t effort, std::size_t events)
    : unit_(unit), budget_(kRoundsPerEffort * effort), longest_settling_(2000 + 2 * events), length_(kPricingRounds) {}

std::optional<proto::market::Rules> PhaseSchedule::next(const Situation& situation) {
  while (stage_ != Stage::over && is_done(situation)) advance(situation);
  proto::market::Rules rules;
  rules.set_restore(round_ == 0);
  rules.set_stake_share(1);
  switch (stage_) {
    case Stage::prices:
      rules.set_heat(unit_ * glide(0.065, 0.013));
      break;
    case Stage::settle:
      rules.set_price_weight(1);
      break;
    case Stage::trade:
      rules.set_price_weight(glide(0.7, 0.45));
      rules.set_temperature(glide(0.055, 0.012));
      rules.set_displace(proto::market::Rules::ANYONE);
      rules.set_stake_share(glide(0.7, 0.87));
      rules.set_price_in_stake(0.2 * rules.price_weight());
      break;
    case Stage::press:
      rules.set_temperature(0.005);
      rules.set_displace(proto::market::Rules::UNSCHEDULED);
      rules.set_urgency(glide(0.1, 1) * (situation.gently ? 0.1 : 1));
      break;
    case Stage::polish:
      break;
    case Stage::over:
      return std::nullopt;
  }
  ++round_;
  if (stage_ == Stage::trade || stage_ == Stage::press) --budget_;
  return rules;
}

// A run that is hurried still settles once, so that it has a schedule to show.
bool PhaseSchedule::is_done(const Situation& situation) const {
  if (round_ >= length_) return true;
  const bool quiet = round_ > 0 && !situation.active;
  switch (stage_) {
    case Stage::prices:
      return situation.hurried && round_ > 0;
    case Stage::settle:
      return quiet || (situation.hurried && round_ >= kHurriedSettling);
    case Stage::trade:
      return situation.hurried || situation.proven;
    case Stage::press:
      return situation.hurried || !situation.left_out;
    default:
      return situation.hurried || quiet;
  }
}

void PhaseSchedule::advance(const Situation& situation) {
  if (stage_ == Stage::prices) return enter(Stage::settle, longest_settling_);
  if (stage_ == Stage::polish || situation.hurried) return enter(Stage::over, 0);
  if (situation.proven || budget_ == 0) return enter(Stage::polish, longest_settling_);
  if (stage_ == Stage::trade)
    return enter(Stage::press, std::min(budget_, situation.placing_matters ? kLongPress : kShortPress));
  enter(Stage::trade, std::min(budget_, kTradingRounds));
}

void PhaseSchedule::enter(Stage stage, std::uint32_t length) {
  stage_ = stage;
  length_ = length;
  round_ = 0;
}

double PhaseSchedule::glide(double from, double to) const {
  return from * std::pow(to / from, round_ / std::max(1.0, length_ - 1.0));
}

}  // namespace almanac::market
