#include "agents/strategies/market/day_annealing.hpp"

namespace almanac::market {
namespace {

using Rules = proto::market::Rules;

void set_stakes(double risk, Rules& rules) {
  rules.set_most_loss(kDayParameters.most_loss);
  rules.set_hardening(kDayParameters.hardening);
  rules.set_risk(risk);
}

// An event that has just been displaced holds up the keeping of all that share a day with it. A calm round leaves none.
// It is the round before a reported one, since an event hears a round later that it was displaced.
void calm_now_and_then(std::uint32_t round, Rules& rules) {
  if ((round + 1) % kDayParameters.calm_every == 0) rules.set_displace(Rules::NOBODY);
}

}  // namespace

void DayAnnealing::set_for_trading(std::uint32_t round, std::uint32_t rounds, double churn, bool left_out,
                                   Rules& rules) {
  const DayParameters& tuning = kDayParameters;
  if (round + tuning.closing_rounds >= rounds) {
    rules.set_displace(Rules::UNSCHEDULED);
    return calm_now_and_then(round, rules);
  }
  const auto now = [&](const GeometricSchedule& value) { return value.at(round, rounds - tuning.closing_rounds); };
  const bool is_too_much = churn > now(left_out ? tuning.churn_if_left_out : tuning.churn);
  risk_ = std::clamp(risk_ * (is_too_much ? tuning.risk_rise : tuning.risk_fall), tuning.least_risk, tuning.most_risk);
  set_stakes(risk_, rules);
  rules.set_displace(Rules::ANYONE);
  rules.set_price_weight(now(tuning.price_weight) + tuning.price_weight_by_risk * risk_);
  rules.set_price_in_stake(rules.price_weight());
  rules.set_temperature(now(tuning.temperature) * rounds / tuning.most_trading_rounds);
  if (risk_ > tuning.calming_risk) calm_now_and_then(round, rules);
}

void DayAnnealing::set_for_pressing(std::uint32_t round, Rules& rules) {
  set_stakes(kDayParameters.most_risk, rules);
  rules.set_displace(Rules::UNSCHEDULED);
  rules.set_temperature(kDayParameters.pressing_temperature);
  calm_now_and_then(round, rules);
}

}  // namespace almanac::market
