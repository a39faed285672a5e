#include "common/compile/held_back.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "common/problem/rules/pools.hpp"

namespace almanac {
namespace {

void spread_to(Meeting& meeting, const Invite* sent, const Instance& instance) {
  const auto has_it = [&](const std::string& name) { return sent != nullptr && is_in(name, sent->attendees); };
  const auto is_known = [&](const Attendee& one) { return instance.people[one.person].held_back.empty(); };
  const auto hold_back = [&](const std::string& why) {
    if (meeting.held_back.empty() && meeting.ruled_out.empty()) meeting.held_back = why;
  };
  for (Attendee& attendee : meeting.attendees) {
    const Person& person = instance.people[attendee.person];
    if (person.held_back.empty()) continue;
    if (!attendee.optional || (attendee.pools != 0 && (has_it(person.id) || !can_fill_pools(meeting, is_known))))
      hold_back(person.held_back);
    std::erase_if(attendee.offers, [&](const Offer& offer) {
      return !has_it(person.id) || instance.calendar.utc(offer.start) != sent->time.begins;
    });
  }
  const auto is_held_back = [&](RoomId room) { return !instance.rooms[room].held_back.empty(); };
  const auto check = [&](const std::vector<RoomId>& rooms) {
    for (const RoomId room : rooms) {
      if (is_held_back(room) && (has_it(instance.rooms[room].id) || std::ranges::all_of(rooms, is_held_back)))
        hold_back(instance.rooms[room].held_back);
    }
  };
  check(meeting.rooms);
  std::ranges::for_each(meeting.further_rooms, check);
}

}  // namespace

void spread_holding_back(Instance& instance) {
  const auto is_held_back = [](const auto& owner) { return !owner.held_back.empty(); };
  if (std::ranges::none_of(instance.people, is_held_back) && std::ranges::none_of(instance.rooms, is_held_back)) return;
  std::map<InviteKey, const Invite*> sent;
  for (const Invite& invite : instance.sent()) {
    if (!invite.cancelled) sent[invite_key(invite)] = &invite;
  }
  for (Meeting& meeting : instance.meetings) spread_to(meeting, sent[invite_key(meeting)], instance);
  for (Room& room : instance.rooms) {
    if (!is_held_back(room)) continue;
    room.busy.resize(instance.calendar.slots());
    std::iota(room.busy.begin(), room.busy.end(), 0);
  }
}

}  // namespace almanac
