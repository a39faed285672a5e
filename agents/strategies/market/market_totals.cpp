#include "agents/strategies/market/market_totals.hpp"

namespace almanac::market {
namespace {

// Each event gets another, on whichever host it is: multiplying by an odd number is one to one.
std::uint32_t token_for(Address event, std::uint32_t key) { return (event.value ^ key) * (key << 1U | 1U); }

Utility within_total(Utility figure) { return std::clamp<Utility>(figure, 0, kMostTotal); }

}  // namespace

void MarketTallier::start_round(const proto::StartRound& start, const Invite& invite) {
  pricing_ = start.market().heat() > 0;
  round_ = {};
  const bool is_first = !std::exchange(has_begun_, true);
  std::array<std::vector<std::uint32_t>, 2> by_keeping;
  for (std::uint32_t event = 0; event < events_.size(); ++event) {
    EventState& state = events_[event];
    const bool keeps = start.keep() && state.held;
    if (keeps) state.kept = *state.held;
    if (is_first) {
      (invite({&event, 1}) = start)
          .mutable_market()
          ->set_token(token_for(brief_.addresses[event], start.market().token()));
    } else if (!state.rests || start.market().restore()) {
      by_keeping.at(keeps ? 1 : 0).push_back(event);
    }
  }
  for (const bool keep : {false, true}) (invite(by_keeping.at(keep ? 1 : 0)) = start).set_keep(keep);
}

void MarketTallier::note(std::size_t event, const proto::EndRound& end) {
  const proto::market::Tally& tally = end.market();
  const ConductorBrief::Entrant& entrant = brief_.entrants[event];
  EventState& state = events_[event];
  state.rests = end.rests();
  state.vetoes = tally.must_wait();
  state.held.reset();
  if (tally.differs()) state.held = {tally.holds(), end.utility(), end.bonus()};
  round_.active += tally.active() ? 1 : 0;
  add_to(round_.keeping_cost, tally.keeping_cost());
  if (!pricing_) return;
  round_.with_days += tally.has_days() ? 1 : 0;
  round_.with_guests += tally.has_guests() ? 1 : 0;
  round_.size += Utility{tally.choices()} * entrant.attendees;
  add_to(round_.bound_on_welfare, state.surplus = tally.surplus());
  add_to(round_.bound_on_score, std::max<Utility>(0, tally.surplus() - tally.shortfall() + entrant.stated_bonus));
}

Words MarketTallier::close_round(const proto::sealed::Figures& people) {
  for (std::size_t event = 0; event < events_.size(); ++event) {
    const EventState& state = events_[event];
    const Place place = state.held.value_or(state.kept);
    round_.awake += state.rests ? 0 : 1;
    round_.differing += state.held ? 1 : 0;
    round_.vetoes += state.vetoes ? 1 : 0;
    round_.placed += place.exists ? 1 : 0;
    round_.welfare += place.utility;
    add_to(round_.bonus, place.bonus);
    if (place.exists) continue;
    // Often only one meeting is left out, and its exact figures would give its best start away.
    ConductorBrief::Entrant roughly = brief_.entrants[event];
    roughly.top_utility = Histogram::floor_of(roughly.top_utility);
    Progress alone;
    alone.leave_out(roughly, Histogram::floor_of(state.surplus));
    add_to(round_.forgone, alone.forgone);
    add_to(round_.at_best, alone.at_best);
  }
  for (const Utility income : {people.total(), people.day_prices()}) add_to(round_.bound_on_welfare, income);
  for (const Utility income : {people.total(), people.day_income()}) add_to(round_.bound_on_score, income);
  return to_words(round_);
}

MarketTotalsConductor::MarketTotalsConductor(const proto::Settings& settings, std::uint64_t seed,
                                             const ReadyTotals& ready)
    : seed_(seed),
      phases_(static_cast<double>(std::max<Utility>(1, ready.top_preference)) / static_cast<double>(ready.events),
              settings.effort(), ready.events, within_total(ready.anchored),
              ready.with_priority > 0 ? waves_among(ready.top_bonuses.floors()) : std::vector<Utility>()),
      progress_{.events = static_cast<std::size_t>(ready.events),
                .unpriced_bound = within_total(ready.top_utility),
                .bound_on_welfare = within_total(ready.top_utility)},
      known_{.has_orders = ready.with_followers > 0,
             .has_priorities = ready.with_priority > 0,
             .is_steered = ready.steered > 0,
             .size = 1} {}

std::optional<proto::StartRound> MarketTotalsConductor::plan_round(bool hurried) {
  known_.hurried = hurried;
  const bool is_first = !stage_;
  std::optional<proto::StartRound> start = next_start(phases_, progress_.assess(known_), stage_);
  if (!start) return std::nullopt;
  pricing_ = start->market().heat() > 0;
  start->set_keep(keeps_);
  if (is_first) start->mutable_market()->set_token(static_cast<std::uint32_t>(seed_));
  return start;
}

void MarketTotalsConductor::take_bounds(const RoundTotals& round) {
  known_.has_days = known_.has_days || round.with_days > 0;
  known_.has_guests = known_.has_guests || round.with_guests > 0;
  known_.size += static_cast<double>(within_total(round.size));
  progress_.bound_on_welfare = std::min(progress_.bound_on_welfare, within_total(round.bound_on_welfare));
  progress_.bound_on_score =
      std::clamp<Utility>(round.bound_on_score, 0, progress_.bound_on_score.value_or(kMostBonusInAll));
}

void MarketTotalsConductor::close_round(const Words& totals) {
  const auto round = from_words<RoundTotals>(totals);
  if (pricing_) take_bounds(round);
  const Utility bonus = std::max<Utility>(0, round.bonus);
  const Utility gain = clamped_sum(within_total(round.welfare) - progress_.kept.welfare, -round.keeping_cost);
  keeps_ = round.differing > 0 && round.vetoes == 0 && gain >= progress_.kept_bonus - bonus;
  const auto placed =
      static_cast<std::uint32_t>(std::clamp<Utility>(round.placed, 0, static_cast<Utility>(progress_.events)));
  if (keeps_ || round.differing == 0) {
    progress_.kept = {0, within_total(round.welfare), placed};
    progress_.kept_bonus = bonus;
    progress_.forgone = round.forgone;
    progress_.at_best = round.at_best;
  }
  known_.active = round.active > 0;
  known_.all_rest = round.awake == 0;

  known_.churn = (1.0 * progress_.kept.placed - placed) / static_cast<double>(progress_.events);
}

// A bound for exactly the meetings that are placed would need each one's part.
void MarketTotalsConductor::report(proto::Result& result) const {
  const bool is_welfare = !known_.has_days && !known_.has_priorities;
  result.set_cut_short(known_.hurried);
  result.set_upper_bound(progress_.bound_on_welfare);
  if (const auto bound = is_welfare ? progress_.bound_on_welfare : progress_.bound_on_score)
    result.set_score_bound(*bound);
  if (is_welfare) result.set_net_bound(progress_.bound_on_welfare);
}

}  // namespace almanac::market
