#pragma once

#include "common/problem/utility.hpp"

namespace almanac::market {

// A value that changes by the same factor in each round of a phase.
struct GeometricSchedule {
  double first;
  double last;

  // `progress` goes from 0 to 1.
  double at(double progress) const { return first * std::pow(last / first, progress); }
  double at(std::uint32_t round, std::uint32_t rounds) const { return at(round / std::max(1.0, rounds - 1.0)); }
};

// Every tuning constant of the method in market.hpp. None of them bears on the validity of a schedule or of the bound.
// Unless a comment says otherwise, each was chosen by trials on generated offices, for welfare and then for messages.
struct Parameters {
  // The pricing phase.

  // The more crowded a week, the further its bound falls, and the more its schedule gains from prices that cool slowly.
  // So the phase has this many rounds, and more for the share by which the bound has fallen so far, up to a limit.
  double fewest_pricing_rounds = 15;
  double pricing_rounds_per_fall = 400;
  double most_pricing_rounds = 71;
  // With or without days, it has at most this many for each contender but the first.
  double pricing_rounds_per_rival = 4;
  // The temperature of an event's softmax, for each attendee and as a share of a typical preference. Warm rounds give
  // smooth steps in price, and cold ones a tight bound.
  GeometricSchedule heat{0.065, 0.013};
  // The share of a price's last step that is added to its next one, until the price overshoots.
  double momentum = 0.9;
  // A floor on the logarithm of demand, so that the price of unwanted time does not collapse in one step.
  double least_log_demand = -2;

  // The trading phase.

  // A further cycle begins while fewer rounds of trading and pressing are spent than this times the gap to the bound,
  // as a share of the welfare, up to the limits below. --effort multiplies all three.
  double rounds_per_gap = 4500;
  double most_rounds = 260;
  double most_rounds_if_placing_matters = 400;
  // Trading stops at once at a gap of this.
  double closed_gap = 1e-6;
  // Short cycles, each restarted from the kept schedule, did better than one long one.
  std::uint32_t trading_rounds = 57;
  // How much of a start's price counts against it. Prices steer meetings away from time that others need.
  GeometricSchedule price_weight{0.7, 0.45};
  // The annealing temperature: the scale of the noise on values, as a share of the event's best utility. One
  // temperature for all events did worse.
  GeometricSchedule temperature{0.05, 0.012};
  // The share of its real loss that an event states as its stake. Below 1, it allows moves that lose a little welfare.
  // Stakes that count whole chains of moves did not help.
  GeometricSchedule stake_share{0.65, 0.92};
  // The share of its hold's weighted price that an event adds to its stake.
  double price_in_stake = 0.2;
  // The least stake, as a share of the hold's value, however good the event's alternative is.
  double least_stake = 0.02;
  // A new stake is told to every meeting of every attendee, so it is told only when it differs by this share.
  double stake_tolerance = 0.2;
  // The tabu penalty on a candidate that an event has just lost, as a share of its best utility.
  double tabu_penalty = 0.045;
  // The share of a tabu penalty that is left after a round.
  float tabu_decay = 0.75;

  // A meeting keeps its hold for this many rounds while one that it follows has none, since that is likely to find
  // another.
  std::uint32_t most_rounds_alone = 4;

  // The pressing phase.

  // Its length where there are guests, or when the meetings that are left out are worth this share of the distance to
  // the bound.
  double share_for_long_pressing = 0.5;
  std::uint32_t long_pressing_rounds = 101;
  // For a lone contender that has found no free start. It comes before any trading.
  std::uint32_t first_pressing_rounds = 31;
  // Its length otherwise.
  std::uint32_t short_pressing_rounds = 7;
  double pressing_temperature = 0.005;
  // What an event without a hold adds to all its values in each round, as a share of its best utility. Urgency in the
  // trading phase did not help.
  GeometricSchedule urgency{0.1, 1};

  // The insisting phase, which is the breakout method: urgency is an event's weight, which grows while it has no hold
  // and fades all the time. These were chosen on random problems of the kind of CSPLib's 046.

  // It begins if the meetings that are left out are worth this share of the distance to the bound.
  double share_for_insisting = 0.9;
  // Prices are whole billionths. With preferences of fewer than this they prove nothing, and the hope is no sign.
  double least_unit_for_insisting = 1000;
  std::uint32_t insisting_rounds = 1001;
  // For each unit of --effort: the most rounds in all, and the most rounds times events.
  double most_insisting_rounds = 4004;
  double most_insisting_work = 200'000;
  // In place of `urgency` and `tabu_penalty`.
  double insisting_urgency = 1;
  double insisting_tabu_penalty = 2;
  // The share of an event's urgency that is left after a round.
  double insisting_urgency_decay = 0.97;

  // An event with spare rooms doubles its shortlist if that could gain it this share of its best utility.
  double least_gain_from_rooms = 0.05;

  // Instances with optional attendees. This was chosen on OptaPlanner's meeting example.

  // Urgency is multiplied by this, so that a meeting first tries to fit in by taking optional attendees from others.
  double urgency_with_guests = 0.1;

  // The settling and polishing phases.

  // Settling goes on while a meeting has been placed in this many rounds, since a chain of orders settles link by link.
  // It cannot wait for quiet: day costs keep changing, and meetings that like a guest equally take them from each other
  // for ever.
  std::uint32_t settling_patience = 6;
  // What its previous start is worth to an event while it settles, times its best utility. It is above any usual price.
  double pull_of_home = 100;
  // These limits are safety nets, and were not tuned.

  std::uint32_t most_settling_rounds = 2000;
  std::uint32_t more_settling_rounds_per_event = 2;
  // With days, bonuses or guests, polishing may go round in circles.
  std::uint32_t most_polishing_rounds = 41;
  // With bonuses, events settle in up to this many waves, the highest first, each of which has some rounds to itself.
  std::size_t waves = 4;
  std::uint32_t wave_rounds = 10;
  // A run that is out of time still settles for this long, so that it has a schedule to show.
  std::uint32_t hurried_settling_rounds = 30;
  // Noise for an event without a hold, in phases that have none: it spreads such events over equally good starts.
  double tie_breaking_temperature = 1e-6;
};

inline constexpr Parameters kParameters;

// The constants that differ where people have wishes or limits for their days. They were chosen by trials on teams'
// weeks, from roomy to overfull, and on days of visitors. A "unit" is a typical preference.
struct DayParameters {
  // The pricing phase.

  // It ends colder than without days, since each of a day's patterns adds to the slack of the bound.
  GeometricSchedule heat{0.065, 0.005};
  // Rounds are dear here, so their number times the size (attendees times starts) is this, within those limits.
  double pricing_work = 7e6;
  double fewest_pricing_rounds = 31;
  double most_pricing_rounds = 61;
  // The temperature of a person's softmax over patterns, as a share of the heat.
  double pattern_heat = 0.8;
  // A slot's price moves by this share of the heat when demand is e times supply. Twice as much oscillates.
  double price_step = 0.4;
  double momentum = 0.8;
  // Added to demand and to supply, so that the price of a slot that neither wants stays put.
  double least_share = 0.01;
  // Demand moves between days more than one day can tell, so its load's price takes shorter steps than Newton's.
  double load_damping = 1.5;
  double limit_step = 2;

  // The trading phase. Meetings that share a day are kept together, so one long cycle did better than short ones.

  // A longer one gains a crowded week up to a percent, so its length times the size is this, within those
  // limits.
  double trading_work = 4e7;
  double fewest_trading_rounds = 201;
  double most_trading_rounds = 391;
  // Few contenders need less: this many, and more for each but the first.
  double least_cycle = 20;
  double trading_rounds_per_rival = 10;
  // Its last rounds have no noise, and only events without a hold may displace others, at their whole stakes.
  std::uint32_t closing_rounds = 10;
  // Low, since what a start adds to people's days is already told exactly. Risk adds `price_weight_by_risk` times
  // itself.
  GeometricSchedule price_weight{0.3, 0.2};
  double price_weight_by_risk = 6;
  // In units, times the square root of the number of attendees; likewise the next. This is for the longest cycle: a
  // shorter one has less time to cool, and is colder in proportion.
  GeometricSchedule temperature{0.1, 0.02};
  // An event that is displaced counts on a new place that is worse by at most this.
  double most_loss = 0.35;
  // The least stake, in units.
  double least_stake = 0.12;
  // What each round without a hold adds to an event's stakes, in units, and the share of that left after each with one.
  double hardening = 0.05;
  double softening = 0.97;
  // The share of its bid that a move may lose through others in the same day.
  double tolerance = 0.5;
  // With more meetings than this that differ on one person's day, their mixtures are not tried.
  std::size_t most_mixed_meetings = 5;

  // Risk: see day_annealing.hpp.

  // The share of events that may be between holds before risk rises: if all are placed in the kept schedule, and if
  // not.
  GeometricSchedule churn{0.12, 0.02};
  GeometricSchedule churn_if_left_out{0.07, 0.01};
  double least_risk = 1e-4;
  // Below 1, so that an event can take the place of one equal, and above a half, so that it cannot take that of two.
  double most_risk = 0.8;
  double risk_rise = 1.3;
  double risk_fall = 0.85;
  // Above this risk, nobody is displaced in one round of `calm_every`.
  double calming_risk = 0.01;
  std::uint32_t calm_every = 4;
  double pressing_temperature = 0.03;
};

inline constexpr DayParameters kDayParameters;

}  // namespace almanac::market
