#include "agents/strategies/market/market_event.hpp"

#include <algorithm>

#include "agents/strategies/market/market.hpp"
#include "agents/strategies/market/parameters.hpp"

namespace almanac::market {

MarketEvent::MarketEvent(const EventBrief& brief)
    : RoundEvent(brief),
      has_orders_or_pools_(std::ranges::any_of(brief.parties, is_order, &Party::role) || !brief.seats.empty()),
      table_(brief),
      conflicts_(brief, table_),
      chooser_(brief, table_, conflicts_),
      pricing_(std::make_unique<EventPricing>(brief, table_)) {}

void MarketEvent::vet(const proto::StartRound& start) const {
  vet_rules(start.market());
  if (start.has_then()) vet_rules(start.then());
}

void MarketEvent::vet_rules(const proto::market::Rules& rules) const {
  for (const double share :
       {rules.price_weight(), rules.temperature(), rules.urgency(), rules.stake_share(), rules.price_in_stake(),
        rules.most_loss(), rules.hardening(), rules.risk(), rules.tolerance(), rules.unit() / kFullPreference}) {
    demand(share >= 0 && share <= 100, "a rule is out of range");
  }
  if (rules.heat() == 0) return demand(round() > 0, "pricing comes first");
  demand(rules.heat() > 1e-6 && rules.heat() <= kFullPreference, "the heat is out of range");
  demand(pricing_ != nullptr, "the pricing is over");
}

void MarketEvent::propose(const proto::StartRound& start, Proposals& proposals) {
  if (round() == 1) token_ = start.market().token();
  if (start.market().heat() > 0 && pricing_) {
    return pricing_->state_demand(start.market().heat(), round() == 1 ? std::optional(token_) : std::nullopt,
                                  proposals);
  }
  if (pricing_) has_days_ = pricing_->has_days();
  if (pricing_) chooser_.learn_prices(*std::exchange(pricing_, nullptr));
  state_position(start, proposals);
}

// How much better than its kept start is the best one at which its attendees are free, and none of its listed rooms.
Utility MarketEvent::lost_for_want_of_rooms() const {
  const std::vector<ConflictTable::Prospect>& prospects = conflicts_.prospects();
  Utility with_a_room = kept_ ? prospects[kept_->candidate].worth : 0;
  Utility without = 0;
  for (std::size_t k = 0; k < prospects.size(); ++k) {
    if (!conflicts_.are_people_free(k)) continue;
    Utility& best = prospects[k].cost == 0 && kept_ ? with_a_room : without;
    best = std::max(best, prospects[k].worth);
  }
  return without - with_a_room;
}

void MarketEvent::ask_more_rooms(std::size_t more) {
  const Candidate kept = kept_ ? brief().candidates[kept_->candidate] : Candidate();
  const std::vector<std::uint32_t> old_start_of = table_.start_of;
  brief().shortlist->extend(more);
  table_.index_candidates(brief());
  chooser_.spread_prices(old_start_of);
  conflicts_.invalidate();
  conflicts_.refresh();
  const auto is_kept = [&](const Candidate& one) { return one.start == kept.start && one.room == kept.room; };
  if (kept_) kept_->candidate = std::ranges::find_if(brief().candidates, is_kept) - brief().candidates.begin();
  reported_ = kept_;
}

void MarketEvent::begin_phase(const proto::market::Rules& rules) {
  const bool has_spare_rooms = brief().shortlist != nullptr && !brief().shortlist->spare().empty();
  if (has_spare_rooms && has_traded_ &&
      lost_for_want_of_rooms() > kParameters.least_gain_from_rooms * static_cast<double>(table_.top)) {
    if (!rules.last_call() || is_wanting(kept_)) ask_more_rooms(rules.last_call() ? SIZE_MAX : table_.rooms.size());
  }
  held_ = kept_;
  chooser_.reset_search();
  is_contended_ = false;
  has_traded_ = true;
}

bool MarketEvent::is_wanting(const std::optional<Hold>& place) const {
  return !place || brief().candidates[place->candidate].bonus < table_.top_bonus;
}

// It has its previous start, no other comes close, and no meeting nearby needs it out of the way. Guests, pools and
// orders can change without it, so a meeting that has any must keep listening.
bool MarketEvent::is_sure_to_stay() const {
  if (is_contended_ || has_orders_or_pools_ || !table_.guests.empty() || is_wanting(held_) || held_ != kept_)
    return false;
  const Slot start = brief().candidates[held_->candidate].start;
  if (start != brief().terms.previous) return false;
  const std::vector<ConflictTable::Prospect>& prospects = conflicts_.prospects();
  for (std::size_t k = 0; k < prospects.size(); ++k) {
    const Utility margin = brief().candidates[k].start == start ? 0 : table_.top / 2;
    if (k != held_->candidate && prospects[k].worth + margin > prospects[held_->candidate].worth) return false;
  }
  return true;
}

void MarketEvent::state_position(const proto::StartRound& start, Proposals& proposals) {
  const proto::market::Rules& rules = start.market();
  if (start.keep()) kept_ = reported_;
  if (rules.restore()) begin_phase(rules);
  const bool wakes =
      std::exchange(rests_, rules.may_rest() && !rules.restore() && !is_running_ahead() && is_sure_to_stay());
  if (wakes) conflicts_.forget_holds();
  // What was last heard of the earlier meetings is out of date once holds are restored.
  rounds_alone_ = awaits_earlier() && !rules.restore() ? rounds_alone_ + 1 : 0;
  const bool gives_up = held_ && rounds_alone_ > kParameters.most_rounds_alone;
  if (gives_up) held_.reset();
  const bool waits = !held_ && (awaits_earlier() || (rules.restore() && brief().follows_another()));
  if (!table_.members.empty()) {
    conflicts_.allow_displacing(allows_displacing(rules, held_.has_value()));
    conflicts_.refresh();
  }
  MoveChooser::Move move =
      waits || rests_ ? MoveChooser::Move{.stake = rests_ ? kMostStake : 0} : chooser_.choose(held_, rules);
  want_ = std::move(move.want);
  active_ = want_ || rules.restore() || gives_up;
  lost_hold_ = must_wait_ = false;

  const auto tell = [&](std::span<const Address> parties, proto::Propose::Intent intent) {
    write_position(start, move.stake, intent, proposals.to(parties));
  };
  if (!want_ || table_.required.size() == brief().parties.size()) return tell(asked(), proto::Propose::ACQUIRE);
  std::vector<Address> with = table_.required;
  std::vector<Address> without;
  for (const std::size_t guest : table_.guests) {
    (std::ranges::binary_search(want_->hold.guests, guest) ? with : without).push_back(brief().addresses[guest]);
  }
  for (const std::size_t member : table_.members)
    (std::ranges::binary_search(want_->hold.chosen, member) ? with : without).push_back(brief().addresses[member]);
  for (const std::size_t room : table_.rooms) {
    (static_cast<int>(room) == brief().candidates[want_->hold.candidate].room ? with : without)
        .push_back(brief().addresses[room]);
  }
  tell(with, proto::Propose::ACQUIRE);
  tell(without, proto::Propose::MONITOR);  // They only learn that the event would move on without them.
}

void MarketEvent::write_position(const proto::StartRound& start, Utility stake, proto::Propose::Intent intent,
                                 proto::Propose& proposal) const {
  const proto::market::Rules& rules = start.market();
  proposal.set_rests(rests_);
  proto::market::Position& position = *proposal.mutable_position();
  if (start.keep()) position.set_kept(kept_ ? proto::market::Position::LAST_HOLD : proto::market::Position::NONE);
  position.set_restore(rules.restore());
  if (rules.restore()) position.set_is_wanting(is_wanting(held_));
  if (rules.restore() && (brief().shortlist != nullptr || is_sealed())) position.set_token(token_);
  position.set_has_days(has_days_ && is_sealed());
  position.set_unreported(is_running_ahead());
  position.set_holds(held_.has_value());
  position.set_stake(stake);
  if (!want_) return;
  name_candidate(want_->hold.candidate, intent, proposal);
  name_chosen(want_->hold.chosen, proposal);
  position.set_tolerance(static_cast<Utility>(std::clamp<double>(rules.tolerance() * want_->bid, 0, kMostStake)));
  position.set_bid(static_cast<Utility>(std::clamp<double>(want_->bid, -kMostStake, kMostStake)));
}

void MarketEvent::observe(std::size_t party, const proto::Collision& collision) {
  if (collision.has_prices() && pricing_) return pricing_->hear(party, collision.prices());
  if (collision.has_news()) {
    const proto::market::News& news = collision.news();
    conflicts_.vet(news);
    demand(is_believable_cost(news.keeping_cost()) && std::ranges::all_of(news.ties(), is_sound),
           "the cost of keeping is out of range");
    keeping_cost_ = clamped_sum(keeping_cost_, news.keeping_cost());
    for (const proto::market::Tie& tie : news.ties()) ties_.emplace_back(tie.token(), tie.penalty());
    must_wait_ = must_wait_ || news.must_wait();

    is_contended_ = is_contended_ || news.is_contended();
    conflicts_.hear(party, news);
    needs_.insert(needs_.end(), news.in_the_way().begin(), news.in_the_way().end());
    // Sealed, it hears the sum of its attendees' day costs, or each one's, by where they are.
    active_ = active_ || news.dropped() || !news.gone().empty() || !news.blocks().empty() ||
              (!news.day_costs().empty() && !is_sealed()) || news.has_choosing_cost();
    if (news.dropped() && held_) {
      if (std::erase(held_->guests, party) == 0 && brief().parties[party].role != Role::optional) lost_hold_ = true;
    }
  }
  if (collision.status() == proto::Collision::TAKEN && want_) take_refusal(party);
}

// Under the privacy mode hide-busy, a party offers closed starts too, and refuses one only when it is bid for.
void MarketEvent::take_refusal(std::size_t party) {
  const std::size_t wanted = want_->hold.candidate;
  const Role role = brief().parties[party].role;
  if (role == Role::optional || role == Role::member) {
    table_.guest_value(party, table_.start_of[wanted]) = 0;
    std::erase(want_->hold.guests, party);
    conflicts_.invalidate();
  } else if (role == Role::room) {
    chooser_.rule_out(wanted);
  } else {
    const auto [first, end] = std::equal_range(table_.start_of.begin(), table_.start_of.end(), table_.start_of[wanted]);
    for (auto same = first; same != end; ++same) chooser_.rule_out(same - table_.start_of.begin());
  }
}

void MarketEvent::decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) {
  if (round() == 1) end.mutable_market()->set_choices(table_.starts.size());
  if (pricing_) return pricing_->report_surplus(*end.mutable_market());
  conflicts_.refresh();
  if (lost_hold_) chooser_.make_tabu(std::exchange(held_, std::nullopt)->candidate);
  end.set_rests(rests_);
  if (!is_running_ahead() && !rests_) report_hold(end);
  // Others may now take its kept start, and it will not hear of that.
  if (rests_ && lost_hold_ && is_sealed()) end.mutable_market()->set_must_wait(true);
  needs_.clear();
  ties_.clear();
  keeping_cost_ = 0;
  if (want_ && status == proto::Collision::CONTESTED) chooser_.note_outbid(want_->hold.candidate);
  if (want_ && status == proto::Collision::FREE && chooser_.still_gains(*want_)) {
    held_ = std::move(want_->hold);
    decision.set_verdict(proto::Decision::ACQUIRE);
  }
}

void MarketEvent::report_hold(proto::EndRound& end) {
  reported_ = held_;
  if (active_) end.mutable_market()->set_active(true);
  if (reported_ != kept_) end.mutable_market()->set_differs(true);
  if (reported_ != kept_ && reported_) {
    Utility utility = brief().candidates[reported_->candidate].assured;
    Utility bonus = brief().candidates[reported_->candidate].bonus;
    for (const auto* people : {&reported_->guests, &reported_->chosen}) {
      for (const std::size_t person : *people)
        utility += table_.guest_value(person, table_.start_of[reported_->candidate]);
    }
    for (const std::size_t member : reported_->chosen) bonus -= brief().terms.cost_of_newcomer(member);
    end.set_utility(utility);
    end.set_bonus(std::max<Utility>(0, bonus));
    end.mutable_market()->set_holds(true);
    std::ranges::sort(needs_);
    end.mutable_market()->mutable_needs()->Assign(needs_.begin(), std::unique(needs_.begin(), needs_.end()));
  }
  if ((reported_ != kept_ || is_sealed()) && (has_days_ || has_orders_or_pools_)) report_ties(*end.mutable_market());
}

void MarketEvent::report_ties(proto::market::Tally& tally) {
  if (lost_hold_ || must_wait_) return tally.set_must_wait(true);
  tally.set_keeping_cost(keeping_cost_);
  std::ranges::sort(ties_);
  for (const auto& [token, penalty] : ties_) {
    proto::market::Tie& tie = *tally.add_ties();
    tie.set_token(token);
    tie.set_penalty(penalty);
  }
}

std::optional<Choice> MarketEvent::conclude(const proto::Finish& finish) {
  const std::optional<Hold>& last = finish.keep() ? reported_ : kept_;
  return last ? std::optional(Choice{last->candidate, last->guests}) : std::nullopt;
}

std::vector<std::size_t> MarketEvent::chosen(const proto::Finish& finish) const {
  return (finish.keep() ? reported_ : kept_).value_or(Hold()).chosen;
}

}  // namespace almanac::market
