#include "agents/strategies/market/market_owner.hpp"

#include <cassert>

#include "agents/strategies/market/day_grants.hpp"
#include "agents/strategies/market/market.hpp"

namespace almanac::market {

MarketOwner::MarketOwner(const OwnerBrief& brief)
    : RoundOwner(brief),
      meetings_(brief.invitations.size()),
      days_(OwnerDays::matter(brief) ? std::make_unique<OwnerDays>(brief) : nullptr),
      pricing_(std::make_unique<OwnerPricing>(brief, days_.get())),
      held_(brief.rules()),
      kept_(brief.rules()),
      wanted_(brief.rules()) {
  for (std::size_t i = 0; i < meetings_.size(); ++i) meetings_[i].guest = brief.invitations[i].role == Role::optional;
}

void MarketOwner::note(std::size_t invitation, const proto::Propose& proposal) {
  MeetingState& state = meetings_[invitation];
  demand(!proposal.alone(), "all events trade together");  // No event has a round to itself.
  if (proposal.rests() && !proposal.has_position()) {
    demand(brief().invitations[invitation].role == Role::room && !state.is_present, "only a room can be spare");
    state.is_unpriced = state.is_deaf = state.rests = true;
    if (pricing_) pricing_->leave_out_of_bound();
    return;
  }
  if (proposal.has_demand()) {
    demand(!trading_ && proposal.intent() == proto::Propose::NOTHING, "the pricing is over");
    pricing_->hear(invitation, proposal.demand());
    if (!proposal.demand().starts().empty()) state.token = proposal.demand().token();
    if (brief().settings.sealed() && !is_person(brief().invitations[invitation].role)) state.is_unpriced = true;
    return;
  }
  const proto::market::Position& position = proposal.position();
  demand(!days_ || days_->has_starts(), "pricing comes first");
  demand(proposal.has_position() && position.stake() >= 0 && position.stake() <= kMostStake,
         "the position is missing or out of range");
  if (state.is_unpriced && !state.is_present) {
    state.token = position.token();
    latecomers_.push_back(invitation);
  }
  trading_ = state.is_present = true;
  state.rests = proposal.rests();
  state.is_wanting = position.is_wanting();
  opens_phase_ = position.restore();
  state.stake = std::max<Utility>(1, position.stake());
  state.bid = position.bid();
  state.tolerance = position.tolerance();
  state.wanted = proposal.intent() == proto::Propose::ACQUIRE ? proposal.start() : kNone;
  state.kept_news = position.kept();
  state.restores = position.restore();
  state.holds = position.holds();
  is_reported_ = !position.unreported();
}

void MarketOwner::note(std::size_t invitation, const proto::Decision& decision) {
  demand(!decision.rests(), "no decision ends a phase");  // An event rests by a proposal.
  if (decision.verdict() != proto::Decision::ACQUIRE) return;
  MeetingState& state = meetings_[invitation];
  demand(state.wanted == kNone || state.granted || state.guest, "that bid did not lead");
  state.moves = true;
  state.destination = state.granted ? state.wanted : kNone;
  movers_.push_back(invitation);
}

void MarketOwner::answer(std::span<const std::uint32_t> proposers, Answers& answers) {
  if (!trading_) return pricing_->answer(points_, answers);
  if (std::exchange(pricing_, nullptr) && days_) {
    quotes_ = std::make_unique<DayQuotes>(brief(), *days_);
    ties_ = std::make_unique<DayTies>(*days_, brief().settings.sealed());
  }
  if (!movers_.empty()) apply_moves();
  apply_positions();
  for (std::uint32_t invitation = 0; invitation < meetings_.size(); ++invitation) {
    MeetingState& state = meetings_[invitation];
    if (std::exchange(state.dropped, false)) answers.to(invitation).mutable_news()->set_dropped(true);
    if (state.held != state.told || (state.held != kNone && !state.guest && state.stake != state.told_stake))
      announce(invitation, answers);
    if (is_reported_) state.reported = state.held;
    if (!is_reported_ || state.held == kNone || state.held == state.kept) continue;
    kept_.for_each_clash(span_of(invitation, state.held), [&](const Agenda::Booking& entry) {
      if (entry.meeting != invitation)
        answers.to(invitation).mutable_news()->add_in_the_way(meetings_[entry.meeting].token);
    });
  }
  if (std::exchange(opens_phase_, false)) open_phase(answers);
  if (days_) tell_of_days(answers);
  if (ChosenLoad::matters(brief())) tell_of_load(answers);
  if (brief().order) tell_of_order(answers);
  judge_bids(answers);
  if (load_) judge_bids_by_load(answers);
  if (days_) judge_bids_by_day(answers);

  for (const std::uint32_t invitation : proposers) {
    if (!meetings_[invitation].rests) continue;
    meetings_[invitation].is_deaf = true;
    meetings_[invitation].kept_news = proto::market::Position::UNCHANGED;
    if (days_) quotes_->set_listening(invitation, false);
  }
  assert(is_consistent());
}

// Checks only the invariants that survive dishonest events, since the fuzzer plays those.
bool MarketOwner::is_consistent() const {
  const auto mirrors = [&](const Agenda& agenda, Slot MeetingState::*start) {
    const auto matches = [&](const Agenda::Booking& booking) {
      return meetings_[booking.meeting].*start == booking.span.start;
    };
    return std::ranges::all_of(agenda.bookings(), matches) &&
           agenda.bookings().size() + std::ranges::count(meetings_, kNone, start) == meetings_.size();
  };
  return mirrors(held_, &MeetingState::held) && mirrors(kept_, &MeetingState::kept) &&
         std::ranges::equal(meetings_, meetings_, {}, &MeetingState::told, &MeetingState::held);
}

void MarketOwner::hold(std::uint32_t invitation, Slot start) {
  Slot& held = meetings_[invitation].held;
  if (held == start) return;
  if (held != kNone) held_.remove(held, invitation);
  if (start != kNone) held_.add(span_of(invitation, start), invitation);
  for (const Slot changed : {std::exchange(held, start), start}) {
    if (changed == kNone || !days_) continue;
    quotes_->note_move(span_of(invitation, changed));
    ties_->note_change(span_of(invitation, changed));
  }
}

void MarketOwner::keep(std::uint32_t invitation, Slot start) {
  Slot& kept = meetings_[invitation].kept;
  if (kept != kNone) kept_.remove(kept, invitation);
  if (start != kNone) kept_.add(span_of(invitation, start), invitation);
  for (const Slot changed : {std::exchange(kept, start), start}) {
    if (changed != kNone && days_) ties_->note_change(span_of(invitation, changed));
  }
}

// As a guest, the owner's own preference is all that is at stake.
Utility MarketOwner::stake_of(std::uint32_t invitation) const {
  const MeetingState& state = meetings_[invitation];
  return state.guest ? std::max<Utility>(1, value_at(brief().invitations[invitation].released, state.held))
                     : state.stake;
}

// All movers leave before any arrives. Those that need the owner arrive first, and their bids do not clash; those at
// which the owner is a guest get what time is left.
void MarketOwner::apply_moves() {
  std::ranges::sort(movers_, {}, [&](std::uint32_t mover) { return std::pair(meetings_[mover].guest, mover); });
  for (const std::uint32_t mover : movers_) hold(mover, kNone);
  for (const std::uint32_t mover : movers_) {
    if (meetings_[mover].destination != kNone) move_in(mover);
  }
  for (const std::uint32_t mover : movers_) meetings_[mover].moves = false;
  movers_.clear();
}

// Drops the holds in the way, and the cheapest of a day that would be too full. As a guest, though, the owner never
// leaves a meeting that needs them or has just arrived.
void MarketOwner::move_in(std::uint32_t invitation) {
  MeetingState& state = meetings_[invitation];
  const Span span = span_of(invitation, state.destination);
  const auto stays = [&](const Agenda::Booking& entry) {
    return !meetings_[entry.meeting].guest || meetings_[entry.meeting].moves;
  };
  const auto more = held_.to_make_room(span, invitation, [&](const Agenda::Booking& entry) {
    // One that has just arrived goes last: its bid was granted along with this one.
    return state.guest || meetings_[entry.meeting].is_deaf
               ? std::nullopt
               : std::optional(stake_of(entry.meeting) + (meetings_[entry.meeting].moves ? kMostStake : 0));
  });
  if (!more || (state.guest && held_.any_clash(span, stays))) {
    state.dropped = true;
    return;
  }
  std::uint32_t victim = 0;
  const auto pick = [&](const Agenda::Booking& booking) {
    victim = booking.meeting;
    return true;
  };
  while (held_.any_clash(span, pick)) {
    hold(victim, kNone);
    meetings_[victim].dropped = true;
  }
  for (const Agenda::Booking& booking : *more) {
    hold(booking.meeting, kNone);
    meetings_[booking.meeting].dropped = true;
  }
  hold(invitation, state.destination);
}

// Follows what the events said of their kept starts, and of holds that they gave up or restored.
void MarketOwner::apply_positions() {
  for (std::uint32_t invitation = 0; invitation < meetings_.size(); ++invitation) {
    MeetingState& state = meetings_[invitation];
    if (state.kept_news != proto::market::Position::UNCHANGED)
      keep(invitation, state.kept_news == proto::market::Position::LAST_HOLD ? state.reported : kNone);
    if (state.restores || !state.holds) {
      hold(invitation, state.holds ? state.kept : kNone);
      state.dropped = false;
    }
  }
}

void MarketOwner::tell_of_days(Answers& answers) {
  quotes_->tell(
      held_,
      [&](std::uint32_t invitation) {
        return DayQuotes::Stake{stake_of(invitation), meetings_[invitation].guest};
      },
      answers);
  if (!is_reported_) return;
  ties_->for_each_term(held_, kept_, [&](const DayTies::Term& term) {
    const bool is_tied = term.next != term.invitation && term.penalty != 0;
    if (term.share == 0 && !is_tied) return;
    proto::market::News& news = *answers.to(term.invitation).mutable_news();
    news.set_keeping_cost(news.keeping_cost() + term.share);
    if (!is_tied) return;
    proto::market::Tie& tie = *news.add_ties();
    tie.set_token(meetings_[term.next].token);
    tie.set_penalty(term.penalty.value_or(0));
  });
}

void MarketOwner::tell_of_load(Answers& answers) {
  if (!load_) {
    load_ = std::make_unique<ChosenLoad>(brief());
    for (std::uint32_t invitation = 0; invitation < meetings_.size(); ++invitation) {
      if (brief().invitations[invitation].role == Role::member && meetings_[invitation].is_present)
        load_->seats.push_back({invitation, meetings_[invitation].token, brief().invitations[invitation].length});
    }
  }
  for (ChosenLoad::Seat& seat : load_->seats) {
    seat.is_held = meetings_[seat.invitation].held != kNone;
    seat.is_kept = meetings_[seat.invitation].kept != kNone;
  }
  load_->tell(answers);
}

// Otherwise all meetings would turn to the least loaded person at once.
void MarketOwner::judge_bids_by_load(Answers& answers) {
  std::vector<std::uint32_t> newcomers;
  for (const ChosenLoad::Seat& seat : load_->seats) {
    if (!seat.is_held && meetings_[seat.invitation].wanted != kNone && meetings_[seat.invitation].granted)
      newcomers.push_back(seat.invitation);
  }
  std::ranges::sort(newcomers, std::greater{}, [&](std::uint32_t invitation) { return rank(invitation); });
  Slot granted = 0;
  for (const std::uint32_t invitation : newcomers) {
    MeetingState& state = meetings_[invitation];
    const Slot length = brief().invitations[invitation].length;
    state.granted = load_->surcharge(granted, length) <= std::max<Utility>(0, state.tolerance);
    granted += state.granted ? length : 0;
    if (!state.granted) answers.to(invitation).set_status(proto::Collision::CONTESTED);
  }
}

// The later meeting is never kept without the earlier one. So the earlier one must be kept along with it, and may give
// up its kept start only along with it.
void MarketOwner::tell_of_order(Answers& answers) const {
  const std::optional<std::size_t> first = brief().invitation_that(Role::leads);
  const std::optional<std::size_t> second = brief().invitation_that(Role::follows);
  if (!second || !meetings_[*second].is_present) return;
  const MeetingState none;
  const MeetingState& earlier = first && meetings_[*first].is_present ? meetings_[*first] : none;
  const MeetingState& later = meetings_[*second];
  const auto news_to = [&](std::size_t invitation) { return answers.to(invitation).mutable_news(); };
  if (earlier.held == kNone) answers.to(*second).set_awaits_earlier(true);
  if (earlier.kept == kNone && later.held != kNone)
    earlier.held == kNone ? news_to(*second)->set_must_wait(true)
                          : news_to(*second)->add_ties()->set_token(earlier.token);
  if (earlier.kept != kNone && earlier.held == kNone && later.held != kNone) news_to(*first)->set_must_wait(true);
  if (earlier.kept != kNone && earlier.held == kNone && later.kept != kNone)
    news_to(*first)->add_ties()->set_token(later.token);
}

void MarketOwner::judge_bids_by_day(Answers& answers) {
  std::vector<std::uint32_t> leading;
  for (const Agenda::Booking& bid : wanted_.bookings()) {
    if (meetings_[bid.meeting].granted) leading.push_back(bid.meeting);
  }
  std::ranges::sort(leading, std::greater{}, [&](std::uint32_t invitation) { return rank(invitation); });
  DayGrants grants(*days_, held_);
  for (const std::uint32_t invitation : leading) {
    MeetingState& state = meetings_[invitation];
    const std::optional<Span> from =
        state.held == kNone ? std::nullopt : std::optional(span_of(invitation, state.held));
    state.granted = grants.grant({invitation, from, span_of(invitation, state.wanted)}, state.tolerance);
    if (!state.granted) answers.to(invitation).set_status(proto::Collision::CONTESTED);
  }
}

// A bid is granted unless its start is closed, or a bid of higher rank clashes with it. Events without a hold rank
// first. A bid for the owner as a guest competes with none.
void MarketOwner::judge_bids(Answers& answers) {
  const auto is_resting = [&](const Agenda::Booking& booking) { return meetings_[booking.meeting].rests; };
  wanted_.clear();
  for (std::uint32_t invitation = 0; invitation < meetings_.size(); ++invitation) {
    MeetingState& state = meetings_[invitation];
    if (state.wanted == kNone) continue;
    state.granted = brief().is_open(brief().invitations[invitation], state.wanted);
    if (!state.granted) answers.to(invitation).set_status(proto::Collision::TAKEN);
    if (state.granted && !state.guest && held_.any_clash(span_of(invitation, state.wanted), is_resting)) {
      state.granted = false;
      answers.to(invitation).set_status(proto::Collision::CONTESTED);
    }
    if (state.granted && !state.guest) wanted_.append(span_of(invitation, state.wanted), invitation);
  }
  if (wanted_.bookings().size() < 2) return;
  wanted_.sort();

  for (const Agenda::Booking& bid : wanted_.bookings()) {
    if (!wanted_.any_clash(bid.span,
                           [&](const Agenda::Booking& rival) { return rank(rival.meeting) > rank(bid.meeting); }))
      continue;
    meetings_[bid.meeting].granted = false;
    answers.to(bid.meeting).set_status(proto::Collision::CONTESTED);
  }
}

}  // namespace almanac::market
