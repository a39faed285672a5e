#pragma once

#include "agents/host/replanning/hub_schedule.hpp"

namespace almanac {

// Leads a deployed re-plan, from the hub. It takes the steps of common/replan/replan.hpp, but no host may see all
// calendars, so the hub asks each in a *survey* which meetings have lost their place or stand in the way.
//
// 1. Dragged meetings take their new times if those are free. Open ones with a quorum go ahead where they belong, if
// enough people can come. The other open meetings are negotiated around all others.
// 2. For those that find none, the strongest claims first, more are opened: the meetings in order with them, then
//    those in their way, and then the ones in the way of those.
// 3. Occurrences that have come too near each other move again. Meetings that still lack a place take their last
// resorts.
// 4. Those that have moved go back if they can.
// 5. Meetings that must have the people chosen for others get those, by steps 1 to 4 again.
// 6. Meetings that were left out, and people who were absent, take what has become free.
//
// The steps for drags, quorums and spacing are in steps_of_a_week.cpp. They also mend a negotiation of all meetings.
//
// Invariant: a negotiation is adopted as a whole or not at all, and never if a meeting loses its place in it to one
// that is worth no more. Each method that ends in a step names the one that goes on from its outcome.
class Steps {
 public:
  // The configuration must outlive it.
  explicit Steps(const proto::NodeConfig& hub) : schedule_(hub) {}

  proto::Step first(const proto::Findings& findings);
  // In place of that, after a negotiation of all meetings. Nothing if its result needs no mending.
  std::optional<proto::Step> mend(const proto::Result& negotiated);
  proto::Step after(const proto::Result& negotiated);
  proto::Step after(const proto::Findings& findings);

  const HubSchedule& schedule() const { return schedule_; }
  const proto::Findings& latest_findings() const { return findings_; }
  // By event: the one meeting that it moved or lost its place for, where the hub can tell.
  const std::map<std::uint32_t, std::uint32_t>& causes() const { return causes_; }
  // Without welfare and discomfort, which only the hosts know.
  proto::Result result() const;

 private:
  enum class Resort : std::uint8_t { home, standing_time, fullest_start, short_notice, none };
  using Then = proto::Step (Steps::*)();

  void take(const proto::Findings& findings);
  void drop(std::uint32_t event);
  proto::Step negotiate(const Events& open, Then then) { return negotiate(schedule_.scope_for(open), then); }
  proto::Step negotiate(proto::Step::Scope scope, Then then);
  proto::Step survey(Then then);
  proto::Step with_ruling();
  // The meetings that have a place now and none in the proposal, and the reverse. Lone followers have none.
  std::pair<Events, Events> losers_and_winners() const;
  void adopt();

  // Takes the places at which quorums hold, unless a meeting would lose its own. Returns those that would.
  Events adopt_with_quorums();
  // The occurrences among those that have a quorum, and are not where they belong.
  Events away_from_home(Events events) const;
  // Nothing if that resort is not for this meeting.
  std::optional<proto::Step::Scope> scope_of(Resort resort, std::uint32_t event) const;

  Events open_those_with_new_people();

  proto::Step try_a_drag();
  proto::Step judge_the_drag();
  proto::Step begin_mending();
  proto::Step go_home(Then then);
  proto::Step judge_going_home();
  proto::Step keep_occurrences_apart();
  proto::Step take_the_spaced_place();
  proto::Step take_a_last_resort();
  proto::Step judge_the_last_resort();

  proto::Step place_the_open();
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
  Events widened_;                       // The claimants at hand, and the meetings that are opened for them.
  int rings_ = 0;                        // How often those have been widened.
  Events tried_in_free_time_;            // Since a meeting last left its place.
  bool has_let_in_ = false;              // The meetings that were left out have had their chance.
  bool has_taken_guests_ = false;        // A negotiation may have booked guests elsewhere.
  std::map<std::uint32_t, Slot> drags_;  // That have yet to be tried.
  Events dragged_;
  Events going_home_;
  Then after_going_home_ = nullptr;
  Events spaced_;                               // They have been moved away from their neighbours once.
  std::map<std::uint32_t, Resort> resorts_;     // The next for each meeting that has failed to find a place.
  std::map<std::uint32_t, Events> tried_with_;  // For a meeting that follows others' choices: whom it last had to have.
  int passes_for_the_chosen_ = 0;
  std::map<std::uint32_t, std::uint32_t> causes_;
  proto::Result figures_;
};

}  // namespace almanac
