// What an owner tells its meetings of each other's holds.
#include "agents/strategies/market/market_owner.hpp"

#include <cassert>

#include "agents/strategies/market/day_grants.hpp"
#include "agents/strategies/market/market.hpp"

namespace almanac::market {

template <class Visitor>
void MarketOwner::for_each_neighbour(std::uint32_t invitation, Slot start, Visitor&& visit) {
  if (start == kNone) return;
  if (meetings_[invitation].is_unpriced || held_.rules().has_exclusions(span_of(invitation, start))) {
    for (std::uint32_t other = 0; other < meetings_.size(); ++other) {
      if (other != invitation && meetings_[other].is_present) visit(other);
    }
    return;
  }
  points_.for_each_near(span_of(invitation, start), invitation, visit);
  std::ranges::for_each(latecomers_, visit);
}

// Meetings that wake, or ask for this room for the first time, are told of all holds.
void MarketOwner::open_phase(Answers& answers) {
  const auto wakes = [](const MeetingState& state) { return state.is_deaf && !state.rests; };
  const bool any_wake = std::ranges::any_of(meetings_, wakes);
  for (const Agenda::Booking& booking : any_wake ? std::span(held_.bookings()) : std::span<const Agenda::Booking>()) {
    for_each_neighbour(booking.meeting, booking.span.start, [&](std::uint32_t other) {
      if (wakes(meetings_[other])) tell_block(booking.meeting, other, answers);
    });
  }
  const bool is_contended =
      std::ranges::any_of(meetings_, [](const MeetingState& state) { return state.is_wanting && !state.guest; });
  for (std::uint32_t invitation = 0; invitation < meetings_.size(); ++invitation) {
    MeetingState& state = meetings_[invitation];
    if (wakes(state) && days_) quotes_->set_listening(invitation, true);
    state.is_deaf = state.is_deaf && state.rests;
    if (is_contended && state.held != kNone) answers.to(invitation).mutable_news()->set_is_contended(true);
  }
}

// Tells the meetings that this hold could block where it is now, or only its new stake.
void MarketOwner::announce(std::uint32_t invitation, Answers& answers) {
  MeetingState& state = meetings_[invitation];
  state.told_stake = state.stake;
  if (state.held == state.told) {
    if (days_) quotes_->note_new_stake(span_of(invitation, state.held));
    return for_each_neighbour(invitation, state.held, [&](std::uint32_t other) {
      if (meetings_[other].is_deaf) return;
      proto::market::News& news = *answers.to(other).mutable_news();
      news.add_restaked(state.token);
      news.add_restaked(state.stake);
    });
  }
  for_each_neighbour(invitation, std::exchange(state.told, state.held), [&](std::uint32_t other) {
    if (!meetings_[other].is_deaf) answers.to(other).mutable_news()->add_gone(state.token);
  });
  for_each_neighbour(invitation, state.held, [&](std::uint32_t other) {
    if (!meetings_[other].is_deaf) tell_block(invitation, other, answers);
  });
}

void MarketOwner::tell_block(std::uint32_t invitation, std::uint32_t other, Answers& answers) const {
  const MeetingState& state = meetings_[invitation];
  const Span held = span_of(invitation, state.held);
  const Invitation& blocked = brief().invitations[other];
  const auto [first, last] =
      brief().order ? held_.rules().starts_left_by(held, blocked.length)
                    : held_.rules().starts_blocked_by(held, blocked.length, blocked.location, blocked.panel);
  proto::market::Block& block = *answers.to(other).mutable_news()->add_blocks();
  block.set_token(state.token);
  block.set_first(first);
  block.set_last(last);
  block.set_stake(stake_of(invitation));
  block.set_soft(state.guest);
}

}  // namespace almanac::market
