#include "tests/simulator/referee.hpp"

#include <algorithm>
#include "common/problem/rules/candidates.hpp"

namespace almanac::test {

Referee::Referee(const Instance& instance)
    : instance_(instance),
      address_map_{instance.meetings.size(), instance.people.size(), instance.rooms.size(), instance.orders.size()} {}

void Referee::record(std::uint64_t epoch, std::uint64_t /*clock*/, Address from, std::span<const Address> to,
                     const proto::Message& message) {
  Epoch& state = epochs_[epoch];
  if (state.checks.empty()) state.checks = booking_checks(instance_);
  if (message.round() < std::exchange(state.rounds[{from, message.pass()}], message.round()))
    fouls_.emplace_back("a round went backwards");
  for (const Address receiver : to) {
    if (!may_speak(from, receiver) && !may_speak(receiver, from)) fouls_.emplace_back("a message went to a stranger");
  }
  // A pass is negotiated in a calendar of its own, by the same code.
  if (message.pass() > 0) return;
  for (const auto& check : state.checks) check->see(from, to, message, fouls_);
}

void Referee::expect_quorums_in(std::uint64_t epoch) {
  if (!with_guests_) {
    for (Meeting& meeting : with_guests_.emplace(instance_).meetings) {
      for (Attendee& attendee : most_absentees(meeting) > 0 ? meeting.attendees : std::span<Attendee>())
        attendee.optional = !attendee.essential;
    }
  }
  if (epochs_[epoch].checks.empty()) epochs_[epoch].checks = booking_checks(*with_guests_);
}

bool Referee::may_speak(Address from, Address to) const {
  if (from.value >= address_map_.agents()) return true;  // A delegate, whom its host's routes keep to its own agents.
  if (!address_map_.is_meeting(from)) return false;
  const Meeting& meeting = instance_.meetings[AddressMap::meeting(from)];
  if (address_map_.is_order(to)) {
    const Order& order = instance_.orders[address_map_.order(to)];
    return order.earlier == AddressMap::meeting(from) || order.later == AddressMap::meeting(from);
  }
  return to == kSynchronizer ||
         std::ranges::any_of(meeting.attendees,
                             [&](const Attendee& attendee) { return address_map_.address(attendee.person) == to; }) ||
         std::ranges::any_of(possible_rooms(meeting), [&](RoomId room) { return address_map_.address(room) == to; });
}

}  // namespace almanac::test
