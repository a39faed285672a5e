#include "agents/representation/representation_agent.hpp"

#include <algorithm>

#include "agents/strategies/privacy.hpp"
#include "common/problem/rules/discomfort.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/lists.hpp"

namespace almanac {

RepresentationAgent::RepresentationAgent(const proto::OwnerShare& share, const proto::Settings& settings,
                                         const Calendar& calendar, const Strategy& strategy, const Absentees& absent)
    : share_(share),
      brief_{.settings = settings,
             .calendar = calendar,
             .self = Address(share.address()),
             .busy = {share.busy().data(), static_cast<std::size_t>(share.busy_size())},
             .days = days_of(share),
             .order = share.has_gap() ? std::optional(gap_of(share.gap())) : std::nullopt},
      agenda_(brief_.rules()) {
  for (const auto& trip : share.travel())
    brief_.travel.set(LocationId(trip.from()), LocationId(trip.to()), trip.slots());
  for (const auto& invitation : share.invitations()) {
    if (absent.contains(Address(invitation.event()))) continue;
    const auto offers = static_cast<std::size_t>(invitation.starts_size());
    events_.emplace_back(invitation.event());
    shares_.push_back(&invitation);
    brief_.invitations.push_back({events_.back(),
                                  invitation.length(),
                                  LocationId(invitation.location()),
                                  static_cast<Role>(invitation.role()),
                                  {invitation.starts().data(), offers},
                                  {invitation.values().data(), offers}});
    brief_.invitations.back().index_starts();
    brief_.invitations.back().panel = invitation.panel();
  }
  unfinished_ = events_.size();
  rooms_.resize(unfinished_);
  standings_.resize(unfinished_);
  endings_.assign(unfinished_, Ending::pending);
  side_ = strategy.make_owner_side(brief_);
}

void RepresentationAgent::start(Outbox& out) {
  const proto::PrivacySettings& privacy = brief_.settings.privacy();
  if (events_.empty()) confirm_all(out);
  const bool tells_when_closed = !privacy.hide_busy() && is_in(Role::room, brief_.invitations, &Invitation::role);
  const std::vector<Slot> closed = tells_when_closed ? brief_.rules().closed_slots() : std::vector<Slot>();
  for (std::size_t position = 0; position < events_.size(); ++position) {
    Invitation& invitation = brief_.invitations[position];
    proto::Preferences& preferences = *out.send(invitation.event, 0).mutable_preferences();
    preferences.set_distorted(distorts_values(privacy));
    if (is_order(invitation.role)) continue;
    if (!privacy.hide_busy() && !shares_[position]->missed_starts().empty()) {
      *preferences.mutable_missed_starts() = shares_[position]->missed_starts();
      *preferences.mutable_missed_occurrences() = shares_[position]->missed_occurrences();
    }
    if (invitation.role == Role::room) {
      preferences.mutable_busy()->Assign(closed.begin(), closed.end());
      continue;
    }
    std::vector<Offer> offers(invitation.starts.size());
    for (std::size_t i = 0; i < offers.size(); ++i) offers[i] = {invitation.starts[i], invitation.values[i]};
    if (!share_.is_a_room())
      offers = released_offers(std::move(offers), privacy, brief_.calendar, invitation.length, share_.seed(),
                               shares_[position]->id());
    preferences.mutable_starts()->Reserve(static_cast<int>(offers.size()));
    preferences.mutable_values()->Reserve(static_cast<int>(offers.size()));
    for (const Offer& offer : offers) {
      preferences.add_starts(offer.start);
      preferences.add_values(offer.value);
    }
    if (invitation.role == Role::optional) invitation.released = std::move(offers);
  }
}

void RepresentationAgent::receive(Address from, const proto::Message& message, Outbox& out) {
  const std::size_t invitation = first_not_below(events_, from.value, &Address::value);
  demand(invitation < events_.size() && events_[invitation] == from, "the sender is not one of this agent's meetings");
  demand(endings_[invitation] == Ending::pending, "that meeting is settled");
  if (message.has_abort()) {
    side_->forget(invitation, out);
    endings_[invitation] = Ending::aborted;
  } else if (message.has_finish()) {
    take_finish(invitation, message.finish());
    rooms_[invitation] = message.finish().room();
    if (const auto& further = message.finish().further_rooms(); !further.empty())
      further_rooms_[invitation].assign(further.begin(), further.end());
    if (message.finish().has_standing()) standings_[invitation] = message.finish().standing();
    last_round_ = message.round();
  } else {
    return side_->hear(invitation, message, out);
  }
  if (--unfinished_ == 0) confirm_all(out);
}

// Whatever the strategy and the events did, nothing that breaks this owner's rules gets past here.
void RepresentationAgent::take_finish(std::size_t invitation, const proto::Finish& finish) {
  const Invitation& meeting = brief_.invitations[invitation];
  if (!finish.has_start()) {
    endings_[invitation] = Ending::released;
    return;
  }
  demand(brief_.calendar.holds(finish.start(), meeting.length), "the start is outside the calendar");
  const Span span = meeting.span_at(finish.start());
  if (meeting.role == Role::optional) {
    optional_invitations_.push_back({span, static_cast<std::uint32_t>(invitation)});
    endings_[invitation] = Ending::invited;
    return;
  }
  demand(agenda_.admits(meeting.request_at(span.start)), "the start is closed or taken");
  agenda_.add(span, invitation);
  endings_[invitation] = Ending::booked;
}

void RepresentationAgent::refuse_a_follower_alone() {
  const std::optional<std::size_t> earlier = brief_.invitation_that(Role::leads);
  const std::optional<std::size_t> later = brief_.invitation_that(Role::follows);
  if (later && endings_[*later] == Ending::booked && !(earlier && endings_[*earlier] == Ending::booked))
    endings_[*later] = Ending::released;
}

Utility RepresentationAgent::own_discomfort() const {
  Slot chosen = 0;
  for (const Agenda::Booking& booking : agenda_.bookings())
    chosen += brief_.invitations[booking.meeting].role == Role::member ? booking.span.slots().size() : 0;
  return discomfort_of(agenda_) + brief_.days.comfort.cost_of_chosen(chosen);
}

void RepresentationAgent::confirm_all(Outbox& out) {
  if (brief_.order) refuse_a_follower_alone();
  std::ranges::sort(optional_invitations_, std::greater{}, [&](const Agenda::Booking& entry) {
    return std::pair(brief_.invitations[entry.meeting].true_value(entry.span.start), entry.meeting);
  });
  for (const Agenda::Booking& entry : optional_invitations_) {
    if (!agenda_.admits(brief_.invitations[entry.meeting].request_at(entry.span.start))) continue;
    agenda_.add(entry.span, entry.meeting);
    endings_[entry.meeting] = Ending::booked;
  }
  std::vector<Address> attended;
  std::vector<Address> others;
  for (std::size_t invitation = 0; invitation < events_.size(); ++invitation) {
    if (endings_[invitation] == Ending::aborted) continue;
    (endings_[invitation] == Ending::booked ? attended : others).push_back(events_[invitation]);
  }
  // One of their meetings passes it on, or in a sealed run their delegate, so that the synchronizer can state the
  // score.
  const Utility discomfort = distorts_values(brief_.settings.privacy()) || attended.empty() ? 0 : own_discomfort();
  if (brief_.settings.sealed()) {
    proto::sealed::Figures& figures = *out.send(kSynchronizer, last_round_).mutable_figures();
    figures.set_last(true);
    figures.set_discomfort(discomfort);
  } else if (discomfort != 0) {
    proto::Confirm& confirm = *out.send(attended.back(), last_round_).mutable_confirm();
    confirm.set_attends(true);
    confirm.set_discomfort(discomfort);
    attended.pop_back();
  }
  out.send(attended, last_round_).mutable_confirm()->set_attends(true);
  out.send(others, last_round_).mutable_confirm();
}

std::vector<RepresentationAgent::Appointment> RepresentationAgent::agenda() const {
  std::vector<Appointment> appointments;
  for (const Agenda::Booking& entry : agenda_.bookings()) {
    appointments.push_back({shares_[entry.meeting]->id(), entry.span, rooms_[entry.meeting], events_[entry.meeting],
                            standings_[entry.meeting]});
    if (further_rooms_.contains(entry.meeting)) appointments.back().further_rooms = further_rooms_.at(entry.meeting);
  }
  return appointments;
}

}  // namespace almanac
