#include "agents/strategies/market/phase_schedule.hpp"

#include <algorithm>
#include <utility>

namespace almanac::market {

PhaseSchedule::PhaseSchedule(double unit, std::uint32_t effort, std::size_t events, std::size_t anchored,
                             std::vector<Utility> waves)
    : unit_(unit),
      effort_(effort),
      events_(events),
      contenders_(events - std::min(events, anchored)),
      waves_(std::move(waves)) {}

std::optional<proto::market::Rules> PhaseSchedule::next(const Situation& situation) {
  const bool is_wave_over =
      round_ >= wave_began_ + kParameters.wave_rounds || (round_ > wave_began_ && !situation.active);
  if (phase_ == Phase::settle && !waves_.empty() && (situation.hurried || is_wave_over)) {
    waves_.pop_back();
    wave_began_ = round_;
  }
  if (phase_ == Phase::settle && situation.placed > most_placed_) {
    most_placed_ = situation.placed;
    last_placing_round_ = round_;
  }
  if (phase_ == Phase::prices) length_ = std::max(round_, pricing_length(situation));
  while (phase_ != Phase::over && is_done(situation)) advance(situation);
  if (phase_ == Phase::over) return std::nullopt;
  return take_round(situation);
}

std::optional<proto::market::Rules> PhaseSchedule::next_unreported(const Situation& situation) {
  return round_ + 1 < length_ ? std::optional(take_round(situation)) : std::nullopt;
}

proto::market::Rules PhaseSchedule::take_round(const Situation& situation) {
  proto::market::Rules rules;
  rules.set_restore(round_ == 0);
  rules.set_stake_share(1);
  rules.set_may_rest(phase_ != Phase::prices && phase_ != Phase::settle);
  rules.set_last_call(phase_ == Phase::polish && round_ == 0);
  if (phase_ == Phase::settle && rivals() > 0) rules.set_price_weight(1);
  if (phase_ == Phase::settle && !waves_.empty()) rules.set_least_bonus(waves_.back());
  if (phase_ == Phase::polish && situation.has_priorities) rules.set_displace(proto::market::Rules::UNSCHEDULED);
  if (phase_ == Phase::prices) {
    const GeometricSchedule& heat = situation.has_days ? kDayParameters.heat : kParameters.heat;
    rules.set_heat(unit_ * heat.at(cooled_));
    cooled_ += (1 - cooled_) / std::max(1U, length_ - round_ - 1);
  } else {
    situation.has_days ? set_rules_with_days(situation, rules) : set_rules(situation, rules);
  }
  ++round_;
  if (phase_ == Phase::trade || phase_ == Phase::press) ++rounds_traded_;
  if (phase_ == Phase::insist) ++rounds_insisted_;
  return rules;
}

void PhaseSchedule::set_rules(const Situation& situation, proto::market::Rules& rules) const {
  if (phase_ == Phase::trade) {
    rules.set_price_weight(now(kParameters.price_weight));
    rules.set_temperature(now(kParameters.temperature));
    rules.set_displace(proto::market::Rules::ANYONE);
    rules.set_stake_share(now(kParameters.stake_share));
    rules.set_price_in_stake(kParameters.price_in_stake * rules.price_weight());
  } else if (phase_ == Phase::press || phase_ == Phase::insist) {
    rules.set_temperature(kParameters.pressing_temperature);
    rules.set_displace(proto::market::Rules::UNSCHEDULED);
    rules.set_insist(phase_ == Phase::insist);
    const double slowed = situation.has_guests && !situation.is_steered ? kParameters.urgency_with_guests : 1;
    rules.set_urgency(rules.insist() ? kParameters.insisting_urgency : now(kParameters.urgency) * slowed);
  }
}

void PhaseSchedule::set_rules_with_days(const Situation& situation, proto::market::Rules& rules) {
  rules.set_unit(unit_);
  rules.set_tolerance(kDayParameters.tolerance);
  if (phase_ == Phase::trade) days_.set_for_trading(round_, length_, situation.churn, situation.left_out, rules);
  if (phase_ == Phase::press) DayAnnealing::set_for_pressing(round_, rules);
}

bool PhaseSchedule::is_done(const Situation& situation) const {
  if (round_ >= length_ || (round_ > 0 && situation.all_rest)) return true;
  const bool quiet = round_ > 0 && !situation.active;
  switch (phase_) {
    case Phase::prices:
      return situation.hurried && round_ > 0;
    case Phase::settle:
      if (!waves_.empty() || round_ == wave_began_) return false;
      return quiet || (!situation.left_out && rivals() > 0) ||
             round_ >= std::max(wave_began_, last_placing_round_) + kParameters.settling_patience ||
             (situation.hurried && round_ >= kParameters.hurried_settling_rounds);
    case Phase::trade:
      return situation.hurried || situation.gap <= kParameters.closed_gap;
    case Phase::press:
    case Phase::insist:
      return situation.hurried || !situation.left_out;
    default:
      return situation.hurried || quiet;
  }
}

// An odd number, so that no round but the last goes without a second.
std::uint32_t PhaseSchedule::pricing_length(const Situation& situation) const {
  const DayParameters& days = kDayParameters;
  const double rounds =
      situation.has_days
          ? std::clamp(days.pricing_work / situation.size, days.fewest_pricing_rounds, days.most_pricing_rounds)
          : std::min(kParameters.fewest_pricing_rounds + kParameters.pricing_rounds_per_fall * situation.fall_of_bound,
                     kParameters.most_pricing_rounds);
  return static_cast<std::uint32_t>(std::min(rounds, effort_ * rivals() * kParameters.pricing_rounds_per_rival)) | 1U;
}

std::uint32_t PhaseSchedule::cycle_length(const Situation& situation) const {
  if (!situation.has_days) return kParameters.trading_rounds;
  const DayParameters& tuning = kDayParameters;
  const double most =
      std::clamp(tuning.trading_work / situation.size, tuning.fewest_trading_rounds, tuning.most_trading_rounds);
  return static_cast<std::uint32_t>(
             std::min(most, tuning.least_cycle + effort_ * rivals() * tuning.trading_rounds_per_rival)) |
         1U;
}

// It shrinks as the kept schedule nears the bound, so a run stops when little is left to gain.
double PhaseSchedule::trading_budget(const Situation& situation) const {
  // A chain of meetings moves one link at a time, and gains as much from a second cycle as a meeting that is left out.
  if (situation.has_days)
    return effort_ * cycle_length(situation) * (situation.left_out || situation.has_orders ? 2 : 1);
  const double most = situation.placing_matters ? kParameters.most_rounds_if_placing_matters : kParameters.most_rounds;
  return effort_ * std::clamp(situation.gap * kParameters.rounds_per_gap, 1.0, most);
}

std::uint32_t PhaseSchedule::insisting_left(const Situation& situation) const {
  if (!situation.all_may_fit || situation.has_guests || situation.has_days || situation.is_steered) return 0;
  if (unit_ < kParameters.least_unit_for_insisting) return 0;
  const double budget = effort_ * std::min<double>(kParameters.most_insisting_rounds,
                                                   kParameters.most_insisting_work / static_cast<double>(events_));
  return static_cast<std::uint32_t>(std::clamp<double>(budget - rounds_insisted_, 0, kParameters.insisting_rounds));
}

void PhaseSchedule::advance(const Situation& situation) {
  const auto longest = static_cast<std::uint32_t>(kParameters.most_settling_rounds +
                                                  kParameters.more_settling_rounds_per_event * events_);
  if (phase_ == Phase::prices) return enter(Phase::settle, longest);
  if (phase_ == Phase::polish || situation.hurried) return enter(Phase::over, 0);
  if (rivals() == 0 && phase_ == Phase::settle && situation.left_out)
    return enter(Phase::press, kParameters.first_pressing_rounds);
  if (rivals() == 0 && phase_ == Phase::settle) return enter(Phase::over, 0);
  if (situation.left_out && phase_ == Phase::press) contenders_ = events_;
  if (situation.gap > kParameters.closed_gap && rivals() > 0) {
    if (phase_ == Phase::trade)
      return enter(Phase::press,
                   situation.placing_matters ? kParameters.long_pressing_rounds : kParameters.short_pressing_rounds);
    if (rounds_traded_ < trading_budget(situation)) return enter(Phase::trade, cycle_length(situation));
    if (const std::uint32_t rounds = insisting_left(situation); rounds > 0) return enter(Phase::insist, rounds);
  }
  const bool may_circle = situation.has_days || situation.has_priorities || situation.has_guests;
  enter(Phase::polish, may_circle ? kParameters.most_polishing_rounds : longest);
}

void PhaseSchedule::enter(Phase phase, std::uint32_t length) {
  phase_ = phase;
  length_ = length;
  round_ = last_placing_round_ = 0;
}

}  // namespace almanac::market
