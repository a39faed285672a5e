#pragma once

#include <cstddef>

#include "common/support/ids.hpp"

namespace almanac {

using Address = Id<struct AddressTag>;  // An agent.
using NodeId = Id<struct NodeTag>;      // A process.

constexpr Address kSynchronizer{0};
constexpr NodeId kHub{0};  // The synchronizer's process.

// Numbers a run's agents: the synchronizer, then the meetings, the people, the rooms and the orders, each in the
// instance's order.
struct AddressMap {
  std::size_t meetings = 0;
  std::size_t people = 0;
  std::size_t rooms = 0;
  std::size_t orders = 0;

  std::size_t agents() const { return 1 + meetings + people + rooms + orders; }

  static Address address(MeetingId id) { return Address(1 + id.value); }
  Address address(PersonId id) const { return Address(1 + meetings + id.value); }
  Address address(RoomId id) const { return Address(1 + meetings + people + id.value); }

  Address address(OrderId id) const { return Address(1 + meetings + people + rooms + id.value); }

  bool is_meeting(Address agent) const { return agent != kSynchronizer && agent.value <= meetings; }
  bool is_person(Address agent) const { return agent.value > meetings && agent.value <= meetings + people; }
  bool is_room(Address agent) const {
    return agent.value > meetings + people && agent.value <= meetings + people + rooms;
  }
  bool is_order(Address agent) const { return agent.value > meetings + people + rooms && agent.value < agents(); }

  static MeetingId meeting(Address agent) { return MeetingId(agent.value - 1); }
  PersonId person(Address agent) const { return PersonId(agent.value - 1 - meetings); }
  RoomId room(Address agent) const { return RoomId(agent.value - 1 - meetings - people); }
  OrderId order(Address agent) const { return OrderId(agent.value - 1 - meetings - people - rooms); }
};

}  // namespace almanac
