#include "agents/strategies/dsa/dsa_owner.hpp"

#include "agents/strategies/dsa/dsa.hpp"

namespace almanac {

void RivalsOwner::note(std::size_t invitation, const proto::Propose& proposal) {
  const Invitation& meeting = brief().invitations[invitation];
  presences_[invitation].reset();
  if (proposal.intent() != proto::Propose::NOTHING && brief().is_needed_by(meeting, proposal))
    presences_[invitation] = {meeting.span_at(proposal.start()), proposal.value()};
}

void RivalsOwner::answer(std::span<const std::uint32_t> proposers, Answers& answers) {
  for (const std::uint32_t invitation : proposers) {
    const Invitation& meeting = brief().invitations[invitation];
    if (meeting.role != Role::required && meeting.role != Role::room) continue;
    // A privacy mode may have offered a start that is closed.
    if (presences_[invitation] && !brief().is_open(meeting, presences_[invitation]->span.start))
      answers.to(invitation).set_status(proto::Collision::TAKEN);
    tell_of_rivals(invitation, answers);
  }
}

void RivalsOwner::tell_of_rivals(std::size_t invitation, Answers& answers) const {
  const OwnerRules rules = brief().rules();
  const Invitation& meeting = brief().invitations[invitation];
  const bool knows_its_starts = !meeting.starts.empty() && !brief().settings.privacy().hide_busy();
  for (std::size_t other = 0; other < presences_.size(); ++other) {
    if (other == invitation || !presences_[other]) continue;
    const auto [first, last] = rules.starts_blocked_by(presences_[other]->span, meeting.length, meeting.location);
    const auto next = std::ranges::lower_bound(meeting.starts, first);
    if (knows_its_starts && (next == meeting.starts.end() || *next > last)) continue;
    proto::dsa::Rivals::Rival& rival = *answers.to(invitation).mutable_rivals()->add_rivals();
    rival.set_event(brief().invitations[other].event.value);
    rival.set_first(first);
    rival.set_last(last);
    *rival.mutable_value() = presences_[other]->value;
  }
}

void DsaOwner::hear(std::size_t invitation, const proto::Message& message, Outbox& out) {
  const bool is_booking = is_booking_[invitation] || message.propose().stage() != kDsaSearch;
  is_booking ? booking_.hear(invitation, message, out) : search_.hear(invitation, message, out);
  is_booking_[invitation] = is_booking;
}

void DsaOwner::forget(std::size_t invitation, Outbox& out) {
  search_.forget(invitation, out);
  booking_.forget(invitation, out);
}

}  // namespace almanac
