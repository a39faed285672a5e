#include "tests/simulator/referee.hpp"

#include <algorithm>

#include "common/rules/violations.hpp"

namespace almanac::test {

Referee::Referee(const Instance& instance)
    : instance_(instance), address_map_{instance.meetings.size(), instance.people.size(), instance.rooms.size()} {}

void Referee::record(std::uint64_t epoch, std::uint64_t /*clock*/, Address from, std::span<const Address> to,
                     const proto::Message& message) {
  Game& game = games_[epoch];
  game.booked.resize(instance_.meetings.size());
  if (message.round() < std::exchange(game.rounds[from], message.round()))
    fouls_.emplace_back("a round went backwards");
  for (const Address receiver : to) {
    if (!may_speak(from, receiver) && !may_speak(receiver, from)) fouls_.emplace_back("a message went to a stranger");
  }
  if (message.has_start_round() &&
      std::exchange(game.stage, message.start_round().stage()) != message.start_round().stage()) {
    game.booked.assign(game.booked.size(), {});
  }
  if (message.has_propose()) game.proposals[from] = message.propose();
  if (message.decision().verdict() == proto::Decision::ACQUIRE && message.decision().rests()) book(game, from);
}

bool Referee::may_speak(Address from, Address to) const {
  if (!address_map_.is_meeting(from)) return false;
  const Meeting& meeting = instance_.meetings[AddressMap::meeting(from)];
  return to == kSynchronizer ||
         std::ranges::any_of(meeting.attendees,
                             [&](const Attendee& attendee) { return address_map_.address(attendee.person) == to; }) ||
         std::ranges::any_of(meeting.rooms, [&](RoomId room) { return address_map_.address(room) == to; });
}

void Referee::book(Game& game, Address event) {
  const proto::Propose& proposal = game.proposals[event];
  Placement& placement = game.booked[AddressMap::meeting(event)];
  placement.start = proposal.start();
  if (proposal.room() != 0) placement.room = address_map_.room(Address(proposal.room()));
  for (const Attendee& attendee : instance_.meetings[AddressMap::meeting(event)].attendees) {
    if (attendee.optional) placement.absent.push_back(attendee.person);
  }
  std::ranges::sort(placement.absent);
  for (std::string& violation : find_violations(instance_, game.booked)) fouls_.push_back(std::move(violation));
}

}  // namespace almanac::test
