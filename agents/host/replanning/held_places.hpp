#pragma once

#include <functional>
#include <map>
#include <set>

#include "agents/host/local_agents.hpp"
#include "proto/link.pb.h"

namespace almanac {

using Events = std::set<std::uint32_t>;  // By address.

inline Events those_of(Events events, const std::function<bool(std::uint32_t)>& fits) {
  std::erase_if(events, std::not_fn(fits));
  return events;
}

// Where a deployed host's meetings are: first as its configuration says, and then as the run changes that.
//
// Invariant: one of its people or rooms is booked only by its configuration, by their own agent, or as a guest who
// has asked to join. The hub can take a place away, but cannot make one up. The configuration must outlive it.
class HeldPlaces {
 public:
  using Place = proto::Places::Place;

  explicit HeldPlaces(const proto::NodeConfig& config);

  // A place without a start, if this host knows of none.
  const Place& operator[](std::uint32_t event) const;
  Place& edit(std::uint32_t event);
  bool is_booked(std::uint32_t owner, std::uint32_t event) const;
  // In order of time.
  std::vector<RepresentationAgent::Appointment> agenda_of(const proto::OwnerShare& owner) const;
  proto::Places to_message() const;

  // Takes the places that finished agents have found. `negotiated` is their configuration.
  void adopt(const LocalAgents& agents, const proto::NodeConfig& negotiated);
  void note(std::uint32_t event, const proto::Outcome& outcome);
  void drop(std::uint32_t event);

 private:
  void spread_standing_times(const proto::Pass::Entry& entry, const Events& negotiated);

  std::map<std::uint32_t, Place> places_;
};

// The part of a hub's place that its result states.
proto::Outcome outcome_of(const HeldPlaces::Place& place);

}  // namespace almanac
