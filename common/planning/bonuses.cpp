#include "common/planning/bonuses.hpp"

#include "common/model/metrics.hpp"

namespace almanac {
namespace {

constexpr Utility kMovesWorthAPlace = 8;
constexpr Utility kMovesWorthAPin = 32;

// More than any meeting can gain by preference, which is at most 1 for each attendee.
Utility default_move_cost(const Instance& instance) {
  constexpr std::size_t kDearestMove = 3000;  // So that all of a meeting's bonuses together stay below kMostBonus.
  std::size_t largest = 1;
  for (const Meeting& meeting : instance.meetings) largest = std::max(largest, meeting.attendees.size());
  return static_cast<Utility>(std::min(4 * largest, kDearestMove)) * kFullPreference;
}

// The room's position in `parties_of(meeting)`.
int party_of_room(const Instance& instance, const Meeting& meeting, const std::string& room) {
  const auto found = std::ranges::find(meeting.rooms, room, [&](RoomId id) { return instance.rooms[id].id; });
  if (found == meeting.rooms.end()) return kNoRoom;
  return static_cast<int>(std::ssize(meeting.attendees) + (found - meeting.rooms.begin()));
}

}  // namespace

IdVector<MeetingId, Bonuses> bonuses_of(const Instance& instance) {
  const Utility move = default_move_cost(instance);
  const auto before = instance.previous ? instance.previous->by_id() : Previous().by_id();
  IdVector<MeetingId, Bonuses> all;
  for (const Meeting& meeting : instance.meetings) {
    Bonuses& bonuses = all.emplace_back();
    if (meeting.pinned) bonuses.for_a_place = kMovesWorthAPin * move;
    if (!instance.previous || !instance.previous->keeps_places) continue;
    const auto found = before.find(meeting.id);
    const Previous::Entry* old = found == before.end() ? nullptr : found->second;
    if (old != nullptr && !old->start) continue;  // One that was left out before may push nobody aside.
    if (!instance.move_cost) bonuses.for_a_place += kMovesWorthAPlace * move;
    if (old == nullptr) continue;
    bonuses.previous = old->start;
    bonuses.previous_room = party_of_room(instance, meeting, old->room);
    bonuses.for_staying = instance.move_cost ? std::llround(*instance.move_cost * kFullPreference) : move;
  }
  return all;
}

double score_of(const Instance& instance, const Placements& placements) {
  const IdVector<MeetingId, Bonuses> bonuses = bonuses_of(instance);
  double score = to_real(welfare_of(instance, placements));
  for (const MeetingId id : instance.meetings.ids()) {
    const Placement& placement = placements[id];
    if (!placement.start) continue;
    const int room =
        placement.room ? party_of_room(instance, instance.meetings[id], instance.rooms[*placement.room].id) : kNoRoom;
    score += to_real(bonuses[id].at(*placement.start, room));
  }
  return score;
}

}  // namespace almanac
