#include "agents/strategies/market/phase_schedule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace almanac::market {

PhaseSchedule::PhaseSchedule(double unit, std::uint32_t effort, std::size_t events, std::vector<Utility> waves)
    : unit_(unit),
      budget_(kParameters.rounds_per_effort * effort),
      longest_settling_(kParameters.most_settling_rounds + kParameters.more_settling_rounds_per_event * events),
      waves_(std::move(waves)),
      length_(kParameters.pricing_rounds) {}

std::optional<proto::market::Rules> PhaseSchedule::next(const Situation& situation) {
  if (phase_ == Phase::settle && !waves_.empty() &&
      (situation.hurried || round_ >= wave_began_ + kParameters.wave_rounds)) {
    waves_.pop_back();
    wave_began_ = round_;
  }
  if (phase_ == Phase::settle && situation.placed > most_placed_) {
    most_placed_ = situation.placed;
    last_placing_round_ = round_;
  }
  while (phase_ != Phase::over && is_done(situation)) advance(situation);
  if (phase_ == Phase::over) return std::nullopt;
  proto::market::Rules rules;
  rules.set_restore(round_ == 0);
  rules.set_stake_share(1);
  if (phase_ == Phase::settle) rules.set_price_weight(1);
  if (phase_ == Phase::settle && !waves_.empty()) rules.set_least_bonus(waves_.back());
  if (phase_ == Phase::polish && situation.has_priorities) rules.set_displace(proto::market::Rules::UNSCHEDULED);
  situation.has_days ? set_rules_with_days(situation, rules) : set_rules(situation, rules);
  ++round_;
  if (phase_ == Phase::trade || phase_ == Phase::press) --budget_;
  return rules;
}

void PhaseSchedule::set_rules(const Situation& situation, proto::market::Rules& rules) const {
  if (phase_ == Phase::prices) {
    rules.set_heat(unit_ * now(kParameters.heat));
  } else if (phase_ == Phase::trade) {
    rules.set_price_weight(now(kParameters.price_weight));
    rules.set_temperature(now(kParameters.temperature));
    rules.set_displace(proto::market::Rules::ANYONE);
    rules.set_stake_share(now(kParameters.stake_share));
    rules.set_price_in_stake(kParameters.price_in_stake * rules.price_weight());
  } else if (phase_ == Phase::press) {
    rules.set_temperature(kParameters.pressing_temperature);
    rules.set_displace(proto::market::Rules::UNSCHEDULED);
    rules.set_urgency(now(kParameters.urgency) * (situation.slow_urgency ? kParameters.urgency_with_guests : 1));
  }
}

void PhaseSchedule::set_rules_with_days(const Situation& situation, proto::market::Rules& rules) {
  if (phase_ == Phase::prices) return rules.set_heat(unit_ * now(kDayParameters.heat));
  rules.set_unit(unit_);
  rules.set_tolerance(kDayParameters.tolerance);
  if (phase_ == Phase::trade) days_.set_for_trading(round_, length_, situation.churn, situation.left_out, rules);
  if (phase_ == Phase::press) DayAnnealing::set_for_pressing(round_, rules);
}

bool PhaseSchedule::is_done(const Situation& situation) const {
  if (round_ >= length_) return true;
  if (phase_ == Phase::settle && (!waves_.empty() || (round_ > 0 && round_ == wave_began_))) return false;
  if (phase_ == Phase::settle && situation.has_days &&
      round_ >= std::max(wave_began_ + kDayParameters.settling_rounds,
                         last_placing_round_ + kDayParameters.settling_patience))
    return true;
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
  const bool may_circle = situation.has_days || situation.has_priorities;
  if (phase_ == Phase::prices) return enter(Phase::settle, longest_settling_);
  if (phase_ == Phase::polish || situation.hurried) return enter(Phase::over, 0);
  if (situation.proven || budget_ == 0)
    return enter(Phase::polish, may_circle ? kParameters.most_polishing_rounds : longest_settling_);
  if (phase_ == Phase::trade)
    return enter(Phase::press, std::min(budget_, situation.placing_matters ? kParameters.long_pressing_rounds
                                                                           : kParameters.short_pressing_rounds));
  enter(Phase::trade,
        std::min(budget_, situation.has_days ? kDayParameters.trading_rounds : kParameters.trading_rounds));
}

void PhaseSchedule::enter(Phase phase, std::uint32_t length) {
  phase_ = phase;
  length_ = length;
  round_ = 0;
}

}  // namespace almanac::market
