#include "agents/strategies/rounds/booking_owner.hpp"

namespace almanac {

void BookingOwner::note(std::size_t invitation, const proto::Propose& proposal) {
  demand(proposal.intent() != proto::Propose::NOTHING, "it names no start");
  const Invitation& meeting = brief().invitations[invitation];
  asks_[invitation] = {.span = meeting.span_at(proposal.start()),
                       .needed = brief().is_needed_by(meeting, proposal),
                       .acquires = proposal.intent() == proto::Propose::ACQUIRE};
}

void BookingOwner::note(std::size_t invitation, const proto::Decision& decision) {
  const Ask& ask = asks_[invitation];
  const bool books = decision.verdict() == proto::Decision::ACQUIRE && ask.needed;
  demand(!books || (ask.granted && decision.rests()), "that start was not granted");
  if (books) booked_.add(ask.span, invitation);
  if (decision.rests() && brief().invitations[invitation].role == Role::leads) {
    earlier_rests_in_ = booked_stage_;
    earlier_is_placed_ = books;
  }
}

// Whether the starts that were granted in this round would, with this one, break one of the owner's limits.
bool BookingOwner::crowds_a_day(const Ask& ask) const {
  return booked_.rules().any_limit(ask.span.slots(), [&](const Limit& limit) {
    return booked_.load_of(limit) + granted_.load_of(limit) + limit.share_of(ask.span.slots()) > limit.allowance;
  });
}

void BookingOwner::tell_of_earlier(std::size_t later, Answers& answers) const {
  const bool is_done = earlier_rests_in_ == stage();
  if (is_done ? !earlier_is_placed_ : present() < 2) {
    answers.to(later).set_status(proto::Collision::TAKEN);
  } else if (!is_done) {
    answers.to(later).set_awaits_earlier(true);
  }
}

void BookingOwner::answer(std::span<const std::uint32_t> proposers, Answers& answers) {
  if (std::exchange(booked_stage_, stage()) != stage()) booked_.clear();
  wanted_.clear();
  for (const std::uint32_t invitation : proposers) {
    if (asks_[invitation].needed && asks_[invitation].acquires) wanted_.append(asks_[invitation].span, invitation);
  }
  wanted_.sort();
  // All owners fill a day in the same order, so that some meeting gets through at all of them.
  granted_.clear();
  std::vector<std::uint32_t> in_order;
  if (booked_.rules().has_limit()) {
    in_order.assign(proposers.begin(), proposers.end());
    std::ranges::sort(in_order);
    proposers = in_order;
  }
  for (const std::uint32_t invitation : proposers) {
    Ask& ask = asks_[invitation];
    // A member of a pool says that they are taken even if they are not chosen, so that they are not chosen next.
    if (!ask.needed && brief().invitations[invitation].role != Role::member) continue;
    if (!booked_.admits(brief().invitations[invitation].request_at(ask.span.start))) {
      answers.to(invitation).set_status(proto::Collision::TAKEN);
    } else if (!ask.needed) {
      continue;
    } else if (wanted_.any_clash(ask.span, [&](const Agenda::Booking& rival) { return rival.meeting != invitation; }) ||
               crowds_a_day(ask)) {
      answers.to(invitation).set_status(proto::Collision::CONTESTED);
    } else {
      ask.granted = ask.acquires;
      if (ask.granted && booked_.rules().has_limit()) granted_.add(ask.span, invitation);
    }
    if (brief().invitations[invitation].role == Role::follows) tell_of_earlier(invitation, answers);
  }
}

}  // namespace almanac
