#include "agents/host/replanning/held_places.hpp"

#include "agents/synchronizer/result.hpp"
#include "common/support/lists.hpp"

namespace almanac {

HeldPlaces::HeldPlaces(const proto::NodeConfig& config) {
  for (const Place& place : config.places().places()) places_[place.event()] = place;
}

const HeldPlaces::Place& HeldPlaces::operator[](std::uint32_t event) const {
  const auto found = places_.find(event);
  return found == places_.end() ? Place::default_instance() : found->second;
}

HeldPlaces::Place& HeldPlaces::edit(std::uint32_t event) {
  Place& place = places_[event];
  place.set_event(event);
  return place;
}

bool HeldPlaces::is_booked(std::uint32_t owner, std::uint32_t event) const {
  return (*this)[event].has_start() && is_in(owner, (*this)[event].booked());
}

std::vector<RepresentationAgent::Appointment> HeldPlaces::agenda_of(const proto::OwnerShare& owner) const {
  std::vector<RepresentationAgent::Appointment> agenda;
  for (const proto::OwnerShare::Invitation& invitation : owner.invitations()) {
    if (!is_booked(owner.address(), invitation.event())) continue;
    const Place& place = (*this)[invitation.event()];
    agenda.push_back({invitation.id(),
                      {place.start(), place.start() + invitation.length(), LocationId(invitation.location())},
                      place.room(),
                      Address(invitation.event()),
                      place.has_standing() ? std::optional(place.standing()) : std::nullopt,
                      {place.further_rooms().begin(), place.further_rooms().end()}});
  }
  std::ranges::sort(agenda, {}, [](const auto& appointment) { return appointment.span.start; });
  return agenda;
}

proto::Places HeldPlaces::to_message() const {
  proto::Places message;
  for (const auto& entry : places_) *message.add_places() = entry.second;
  return message;
}

void HeldPlaces::adopt(const LocalAgents& agents, const proto::NodeConfig& negotiated) {
  Events events;
  for (const proto::EventShare& event : negotiated.events()) events.insert(event.address());
  for (const proto::OwnerShare& owner : negotiated.owners()) {
    for (const auto& invitation : owner.invitations()) events.insert(invitation.event());
  }
  for (const std::uint32_t event : events) drop(event);
  for (int nth = 0; nth < negotiated.owners_size(); ++nth) {
    const proto::OwnerShare& owner = negotiated.owners(nth);
    for (const RepresentationAgent::Appointment& appointment : agents.owners()[nth].agenda()) {
      Place& place = edit(appointment.event.value);
      place.set_start(appointment.span.start);
      place.set_room(appointment.room);
      place.mutable_further_rooms()->Assign(appointment.further_rooms.begin(), appointment.further_rooms.end());
      if (appointment.standing) place.set_standing(*appointment.standing);
      place.add_booked(owner.address());
      if (!owner.is_a_room() &&
          std::ranges::find(owner.invitations(), place.event(), &proto::OwnerShare::Invitation::event)->role() ==
              proto::MEMBER)
        place.add_chosen(owner.address());
    }
  }
  for (const auto& [event, outcome] : agents.outcomes()) {
    if (events.contains(event.value)) note(event.value, outcome);
  }
  for (const proto::Pass& pass : negotiated.passes()) {
    for (const proto::Pass::Entry& entry : pass.entries()) spread_standing_times(entry, events);
  }
}

// The occurrences that have begun are not negotiated, but their series has one standing time.
void HeldPlaces::spread_standing_times(const proto::Pass::Entry& entry, const Events& negotiated) {
  const auto informed = std::ranges::find_if(entry.occurrences(), [&](const proto::Pass::Occurrence& one) {
    return negotiated.contains(one.event()) && (*this)[one.event()].has_start() && (*this)[one.event()].has_standing();
  });
  if (informed == entry.occurrences().end()) return;
  for (const proto::Pass::Occurrence& occurrence : entry.occurrences())
    edit(occurrence.event()).set_standing((*this)[informed->event()].standing());
}

void HeldPlaces::note(std::uint32_t event, const proto::Outcome& outcome) {
  Place& place = edit(event);
  if (outcome.has_standing()) place.set_standing(outcome.standing());
  place.set_reason(outcome.reason());
  place.set_is_open(false);
  if (!outcome.has_start()) return drop(event);
  place.set_start(outcome.start());
  place.set_room(outcome.room());
  *place.mutable_further_rooms() = outcome.further_rooms();
  *place.mutable_absent() = outcome.absent();
  *place.mutable_members() = outcome.members();
  *place.mutable_excused() = outcome.excused();
  const std::vector<std::uint32_t> chosen = chosen_in(outcome);
  place.mutable_chosen()->Assign(chosen.begin(), chosen.end());
}

void HeldPlaces::drop(std::uint32_t event) {
  const auto found = places_.find(event);
  if (found == places_.end()) return;
  Place& place = found->second;
  place.clear_start();
  place.clear_room();
  for (auto* owners : {place.mutable_chosen(), place.mutable_booked(), place.mutable_absent(), place.mutable_members(),
                       place.mutable_excused(), place.mutable_further_rooms()})
    owners->Clear();
}

proto::Outcome outcome_of(const HeldPlaces::Place& place) {
  proto::Outcome outcome;
  if (place.has_start()) outcome.set_start(place.start());
  if (place.has_standing()) outcome.set_standing(place.standing());
  if (!place.has_start()) outcome.set_reason(static_cast<proto::Reason>(place.reason()));
  outcome.set_room(place.room());
  *outcome.mutable_further_rooms() = place.further_rooms();
  *outcome.mutable_absent() = place.absent();
  *outcome.mutable_members() = place.members();
  *outcome.mutable_excused() = place.excused();
  return outcome;
}

}  // namespace almanac
