#pragma once

#include "agents/host/replanning/held_places.hpp"

namespace almanac {

// All meetings of a deployed re-plan as the hub knows them: their places, claims, orders and series, but nobody's
// calendar. The configuration must outlive it, and have `claims`.
class HubSchedule {
 public:
  using Claim = proto::SynchronizerShare::Claim;

  explicit HubSchedule(const proto::NodeConfig& hub);

  Events all() const;

  const Claim& claim_of(std::uint32_t event) const { return share().claims(static_cast<int>(event - 1)); }
  // It is due, and has no place.
  bool lacks_a_place(std::uint32_t event) const;
  // It had a place that the plan still allows, and is no longer there.
  bool has_moved(std::uint32_t event) const;
  // It has moved, and its series has the standing time that it had.
  bool may_go_back(std::uint32_t event) const;
  // If the `others` go back too.
  bool orders_let_it_go_back(std::uint32_t event, const Events& others) const;
  // Whether a meeting that it follows or leads is elsewhere than in the previous schedule.
  bool is_in_order_with_a_changed_one(std::uint32_t event) const;
  bool had_a_place(std::uint32_t event) const { return previous_[event].has_start(); }
  bool has_a_quorum(std::uint32_t event) const { return facts_of(event).most_absentees() > 0; }
  bool is_below_its_quorum(std::uint32_t event) const {
    return places[event].excused_size() > facts_of(event).most_absentees();
  }
  bool is_an_occurrence(std::uint32_t event) const { return occurrences_->contains(event); }
  // Where it was sent for or else its standing time, if it has either and may still move.
  std::optional<Slot> home_of(std::uint32_t event) const;
  // It is an occurrence that has been moved too near to another. See common/time/spacing.hpp.
  bool is_out_of_reach(std::uint32_t event) const;
  // It was sent for a start that is now within its notice.
  bool was_due_soon(std::uint32_t event) const;
  // The rule of common/replan/neighbourhood.hpp. A meeting that goes ahead without someone yields only to a pin, since
  // it is negotiated for everyone.
  bool yields_to(std::uint32_t holder, std::uint32_t claimant) const;
  // Those that are in order with it, and that would yield to it.
  Events yielding_by_order(std::uint32_t claimant) const;
  // With the meetings that lack a place and are in order with them, since those stand or fall together.
  Events with_their_chains(Events events) const;
  // Those that have a place while one that they follow has none, and then their followers.
  Events lone_followers() const;
  // Whether the guest is absent, and the meeting's room has a seat for one more.
  bool has_a_seat_for(const proto::Guest& guest) const;
  // Returns whether the meeting can go on without them.
  bool take_off(const proto::Guest& guest);
  void seat(const proto::Guest& guest);

  // Those who must attend it because they are chosen for other meetings.  This and the next two are in hub_panels.cpp.
  Events chosen_for(std::uint32_t event) const;
  // It has a place with other people than those.
  bool has_the_wrong_people(std::uint32_t event) const;
  // Says whom the open meetings may choose.
  void add_choices(proto::Step::Scope& scope) const;

  // It leaves out the meetings that wait for one which has no place, and adds the series that need a standing time.
  proto::Step::Scope scope_for(Events open) const;
  // The same without those series.
  proto::Step::Scope scope_without_passes(Events open) const;
  // The same, with one start for each meeting.
  proto::Step::Scope scope_at(const std::map<std::uint32_t, Slot>& starts) const;
  // The occurrences of the series that `scope_for` would add.
  Events of_open_series(Events open) const;
  // For the open occurrences whose series take part in no pass.
  StandingTimes settled_times(const proto::Step::Scope& scope) const;

  HeldPlaces places;
  Events held_back;  // They stay where they are, or without a place.

 private:
  struct InSeries {
    const proto::Pass::Entry* entry;
    int position;  // Among its occurrences.
  };

  std::optional<Slot> standing_start(std::uint32_t event) const;
  SlotRange reach_of(std::uint32_t event) const;
  Events without_waiting_followers(Events open) const;
  void add_reaches(const Events& open, proto::Step::Scope& scope) const;
  const proto::SynchronizerShare& share() const { return hub_->synchronizer(); }
  const proto::MeetingFacts& facts_of(std::uint32_t event) const { return share().facts(static_cast<int>(event - 1)); }
  bool has_begun(std::uint32_t event) const;
  bool needs_a_pass(const proto::Pass::Entry& entry, const Events& open) const;
  // The first and the last start that an order leaves to one of its meetings, if the other is at `fixed`.
  std::pair<Slot, Slot> starts_left_by(const proto::SynchronizerShare::Order& order, std::uint32_t event,
                                       Slot fixed) const;
  void add_open_series(Events& open, proto::Step::Scope& scope) const;
  void add_bounds(const Events& open, proto::Step::Scope& scope) const;

  const proto::NodeConfig* hub_;
  Calendar calendar_;
  AddressMap addresses_;
  HeldPlaces previous_;
  std::shared_ptr<const std::map<std::uint32_t, InSeries>> occurrences_;  // By event.
};

}  // namespace almanac
