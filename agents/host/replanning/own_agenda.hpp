#pragma once

#include "agents/host/replanning/held_places.hpp"
#include "common/problem/rules/agenda.hpp"

namespace almanac {

// The bookings of one of a host's people or rooms, under their rules, as the host sees them between negotiations. Its
// meetings are the addresses of their events. The share must outlive it.
class OwnAgenda {
 public:
  using Invitation = proto::OwnerShare::Invitation;
  using Filter = std::function<bool(const Invitation&)>;

  // With the owner's places for those invitations that `counts`.
  OwnAgenda(const proto::OwnerShare& owner, const Calendar& calendar, const HeldPlaces& places, const Filter& counts);
  OwnAgenda(const OwnAgenda&) = delete;
  OwnAgenda& operator=(const OwnAgenda&) = delete;

  static bool any(const Invitation& /*invitation*/) { return true; }
  static bool is_needed(const Invitation& invitation) { return invitation.role() != proto::OPTIONAL; }
  static Span span_of(const Invitation& invitation, Slot start) {
    return {start, start + invitation.length(), LocationId(invitation.location()), invitation.panel()};
  }

  // The meeting's own booking is left aside.
  Obstacles obstacles(const Invitation& invitation, Slot start) const;
  // A person's offers, or every start for a room.
  std::vector<Slot> starts_for(const Invitation& invitation) const;
  void book(const Invitation& invitation, Slot start);
  const Agenda& agenda() const { return agenda_; }
  // For which the owner has been chosen from a pool.
  Slot chosen_time() const { return chosen_time_; }
  Utility discomfort() const;

 private:
  Slot slots_;
  Travel travel_;
  WorkingDays days_;
  Agenda agenda_;
  Slot chosen_time_ = 0;
};

}  // namespace almanac
