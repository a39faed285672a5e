#include "common/compile/layout/meeting_rooms.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

// A room without an office is for everyone, and so are all rooms if nobody who is asked has an office.
std::vector<RoomId> rooms_in_their_offices(const Draft& draft, const Meeting& meeting) {
  const Team& team = draft.team;
  std::set<std::string> offices;
  for (const Attendee& attendee : team.offices.empty() ? std::span<const Attendee>() : meeting.attendees) {
    if (!attendee.is_guest() || meeting.headcount() == 0)
      offices.insert(folded(team.people[attendee.person.value].office));
  }
  offices.erase("");
  std::vector<RoomId> rooms;
  for (const RoomId room : draft.instance.rooms.ids()) {
    const std::string& office = team.rooms[room.value].office;
    if (offices.empty() || office.empty() || offices.contains(folded(office))) rooms.push_back(room);
  }
  return rooms;
}

void keep_rooms_with(const std::vector<std::string>& needs, Draft& draft, const FieldPath& path, Meeting& meeting) {
  const std::size_t before = draft.mistakes.count();
  draft.features.look_up(needs, path, draft.mistakes);
  if (draft.mistakes.count() > before) return;
  std::erase_if(meeting.rooms, [&](RoomId room) {
    const auto has = [&](const std::string& need) {
      return is_in(folded(need), draft.team.rooms[room.value].features, folded);
    };
    return !std::ranges::all_of(needs, has);
  });
  if (meeting.rooms.empty()) draft.mistakes.add(Wrong::no_room_has_it, path, listed(needs));
}

}  // namespace

void add_rooms(Draft& draft, const Team::Request& request, const FieldPath& path, Meeting& meeting) {
  if (request.takes_any_room) {
    meeting.rooms = rooms_in_their_offices(draft, meeting);
    if (meeting.rooms.empty() && !draft.instance.rooms.empty())
      draft.mistakes.add(Wrong::no_room_in_their_offices, path.at("rooms"));
  } else {
    for (const Directory::Mention& room : draft.rooms.look_up(request.rooms, path.at("rooms"), draft.mistakes))
      meeting.rooms.emplace_back(room.number);
  }
  if (request.needs.empty()) return;
  if (!request.takes_any_room && request.rooms.empty())
    draft.mistakes.add(Wrong::needs_without_rooms, path.at("needs"));
  if (!meeting.rooms.empty()) keep_rooms_with(request.needs, draft, path.at("needs"), meeting);
}

}  // namespace almanac
