#include "agents/strategies/market/phase_schedule.hpp"

#include <algorithm>
#include <cmath>

namespace almanac::market {

PhaseSchedule::PhaseSchedule(double unit, std::uint32_t effort, std::size_t events)
    : unit_(unit),
      budget_(kParameters.rounds_per_effort * effort),
      longest_settling_(kParameters.most_settling_rounds + kParameters.more_settling_rounds_per_event * events),
      length_(kParameters.pricing_rounds) {}

std::optional<proto::market::Rules> PhaseSchedule::next(const Situation& situation) {
  while (phase_ != Phase::over && is_done(situation)) advance(situation);
  proto::market::Rules rules;
  rules.set_restore(round_ == 0);
  rules.set_stake_share(1);
  switch (phase_) {
    case Phase::prices:
      rules.set_heat(unit_ * now(kParameters.heat));
      break;
    case Phase::settle:
      rules.set_price_weight(1);
      break;
    case Phase::trade:
      rules.set_price_weight(now(kParameters.price_weight));
      rules.set_temperature(now(kParameters.temperature));
      rules.set_displace(proto::market::Rules::ANYONE);
      rules.set_stake_share(now(kParameters.stake_share));
      rules.set_price_in_stake(kParameters.price_in_stake * rules.price_weight());
      break;
    case Phase::press:
      rules.set_temperature(kParameters.pressing_temperature);
      rules.set_displace(proto::market::Rules::UNSCHEDULED);
      rules.set_urgency(now(kParameters.urgency) * (situation.slow_urgency ? kParameters.urgency_with_guests : 1));
      break;
    case Phase::polish:
      break;
    case Phase::over:
      return std::nullopt;
  }
  ++round_;
  if (phase_ == Phase::trade || phase_ == Phase::press) --budget_;
  return rules;
}

bool PhaseSchedule::is_done(const Situation& situation) const {
  if (round_ >= length_) return true;
  const bool quiet = round_ > 0 && !situation.active;
  switch (phase_) {
    case Phase::prices:
      return situation.hurried && round_ > 0;
    case Phase::settle:
      return quiet || (situation.hurried && round_ >= kParameters.hurried_settling_rounds);
    case Phase::trade:
      return situation.hurried || situation.proven;
    case Phase::press:
      return situation.hurried || !situation.left_out;
    default:
      return situation.hurried || quiet;
  }
}

void PhaseSchedule::advance(const Situation& situation) {
  if (phase_ == Phase::prices) return enter(Phase::settle, longest_settling_);
  if (phase_ == Phase::polish || situation.hurried) return enter(Phase::over, 0);
  if (situation.proven || budget_ == 0) return enter(Phase::polish, longest_settling_);
  if (phase_ == Phase::trade)
    return enter(Phase::press, std::min(budget_, situation.placing_matters ? kParameters.long_pressing_rounds
                                                                           : kParameters.short_pressing_rounds));
  enter(Phase::trade, std::min(budget_, kParameters.trading_rounds));
}

void PhaseSchedule::enter(Phase phase, std::uint32_t length) {
  phase_ = phase;
  length_ = length;
  round_ = 0;
}

}  // namespace almanac::market
