#include "agents/host/replanning/own_agenda.hpp"

#include <numeric>

#include "common/problem/rules/discomfort.hpp"
#include "common/runtime/conversions.hpp"

namespace almanac {

OwnAgenda::OwnAgenda(const proto::OwnerShare& owner, const Calendar& calendar, const HeldPlaces& places,
                     const Filter& counts)
    : slots_(calendar.slots()),
      days_(days_of(owner)),
      agenda_(OwnerRules::of_person(calendar, {owner.busy().data(), static_cast<std::size_t>(owner.busy_size())},
                                    travel_, days_)) {
  for (const auto& trip : owner.travel()) travel_.set(LocationId(trip.from()), LocationId(trip.to()), trip.slots());
  for (const Invitation& invitation : owner.invitations()) {
    if (places.is_booked(owner.address(), invitation.event()) && counts(invitation))
      book(invitation, places[invitation.event()].start());
  }
}

Obstacles OwnAgenda::obstacles(const Invitation& invitation, Slot start) const {
  const bool is_offered = invitation.role() == proto::ROOM || std::ranges::binary_search(invitation.starts(), start);
  return agenda_.obstacles({span_of(invitation, start), is_offered}, invitation.event());
}

std::vector<Slot> OwnAgenda::starts_for(const Invitation& invitation) const {
  if (invitation.role() != proto::ROOM) return {invitation.starts().begin(), invitation.starts().end()};
  std::vector<Slot> starts(std::max(0, slots_ - invitation.length() + 1));
  std::iota(starts.begin(), starts.end(), 0);
  return starts;
}

void OwnAgenda::book(const Invitation& invitation, Slot start) {
  agenda_.add(span_of(invitation, start), invitation.event());
  if (invitation.role() == proto::MEMBER) chosen_time_ += invitation.length();
}

Utility OwnAgenda::discomfort() const { return discomfort_of(agenda_) + days_.comfort.cost_of_chosen(chosen_time_); }

}  // namespace almanac
