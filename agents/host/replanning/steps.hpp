#pragma once

#include "agents/host/replanning/hub_schedule.hpp"

namespace almanac {

// Leads a deployed re-plan, from the hub. It takes the steps of common/replan/replan.hpp, but no host may see all
// calendars, so the hub asks each in a *survey* which meetings have lost their place or stand in the way.
//
// 1. The meetings that are new or have lost their place are negotiated around all others.
// 2. For those that find none, the strongest claims first, more are opened: the meetings in order with them, then
//    those in their way, and then the ones in the way of those.
// 3. Those that have moved go back if they can.
// 4. Meetings that were left out, and guests who were absent, take what has become free.
//
// Invariant: a negotiation is adopted as a whole or not at all, and never if a meeting loses its place in it to one
// that is worth no more. Each method that ends in a step names the one that goes on from its outcome.
class Steps {
 public:
  // The configuration must outlive it.
  explicit Steps(const proto::NodeConfig& hub) : schedule_(hub) {}

  proto::Step first(const proto::Findings& findings);
  proto::Step after(const proto::Result& negotiated);
  proto::Step after(const proto::Findings& findings);

  const HubSchedule& schedule() const { return schedule_; }
  // By event: the one meeting that it moved or lost its place for, where the hub can tell.
  const std::map<std::uint32_t, std::uint32_t>& causes() const { return causes_; }
  // Without welfare and discomfort, which only the hosts know.
  proto::Result result() const;

 private:
  using Then = proto::Step (Steps::*)();

  void take(const proto::Findings& findings);
  void drop(std::uint32_t event);
  proto::Step negotiate(const Events& open, Then then);
  proto::Step survey(Then then);
  proto::Step with_ruling();
  // The meetings that have a place now and none in the proposal, and the reverse. Lone followers have none.
  std::pair<Events, Events> losers_and_winners() const;
  void adopt();

  proto::Step take_first_places();
  proto::Step widen();
  proto::Step ask_for_rivals();
  proto::Step open_rivals();
  proto::Step judge_widening();
  proto::Step put_back();
  proto::Step open_the_moved();
  proto::Step judge_putting_back();
  proto::Step ask_for_chances();
  proto::Step open_the_hopeful();
  proto::Step take_places_of_the_hopeful();
  proto::Step ask_for_guests();
  proto::Step seat_guests();

  HubSchedule schedule_;
  Then then_ = nullptr;
  proto::Ruling ruling_;                 // That the hosts have yet to be told.
  proto::Findings findings_;             // The latest.
  bool are_findings_stale_ = false;      // A place has changed since.
  proto::Step::Scope scope_;             // Of the latest negotiation,
  std::optional<HubSchedule> proposal_;  // and what it would lead to.
  Events lost_;                          // Those whose previous place a host has found closed.
  Events waiting_;                       // Those that may push others aside, and have not had their turn.
  Events had_their_turn_;
  Events widened_;                 // The claimants at hand, and the meetings that are opened for them.
  int rings_ = 0;                  // How often those have been widened.
  Events tried_in_free_time_;      // Since a meeting last left its place.
  bool has_let_in_ = false;        // The meetings that were left out have had their chance.
  bool has_taken_guests_ = false;  // A negotiation may have booked guests elsewhere.
  std::map<std::uint32_t, std::uint32_t> causes_;
  proto::Result figures_;
};

}  // namespace almanac
