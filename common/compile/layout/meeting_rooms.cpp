#include "common/compile/layout/meeting_rooms.hpp"

#include <map>
#include "common/problem/rules/pools.hpp"
#include "common/support/limits.hpp"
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

bool has_all(const std::vector<std::string>& needs, const Team::Room& room) {
  return std::ranges::all_of(needs,
                             [&](const std::string& need) { return is_in(folded(need), room.features, folded); });
}

std::string hint_on_rooms_with(const std::vector<std::string>& needs, const Team& team) {
  const auto room = std::ranges::find_if(team.rooms, [&](const Team::Room& one) { return has_all(needs, one); });
  if (room == team.rooms.end()) return "";
  return ", such as " + room->name + (room->office.empty() ? "" : " in " + room->office);
}

void keep_rooms_with(const std::vector<std::string>& needs, Draft& draft, const FieldPath& path, Meeting& meeting) {
  const std::size_t before = draft.mistakes.count();
  draft.features.look_up(needs, path, draft.mistakes);
  if (draft.mistakes.count() > before) return;
  std::erase_if(meeting.rooms, [&](RoomId room) { return !has_all(needs, draft.team.rooms[room.value]); });
  if (meeting.rooms.empty())
    draft.mistakes.add(Wrong::no_room_has_it, path, listed(needs), hint_on_rooms_with(needs, draft.team));
}

// How many of a meeting's people work in one office.
struct Delegation {
  std::string office;
  int needed = 0;  // Without guests, and with as many as could be chosen there.
  int with_guests = 0;
};

// Those of two or more people in an office that has rooms. They stand in the order of the offices, so that a meeting's
// first room stays the first when people come and go.
std::vector<Delegation> delegations_of(const Instance& instance, const Team& team, const Meeting& meeting) {
  std::vector<Delegation> all;
  for (const Team::Office& office : team.offices) {
    Delegation delegation{office.name};
    int members = 0;
    unsigned pools = 0;
    for (const Attendee& attendee : meeting.attendees) {
      if (instance.people[attendee.person].office != office.name) continue;
      delegation.needed += attendee.optional ? 0 : 1;
      delegation.with_guests += attendee.is_guest() ? 1 : 0;
      members += attendee.pools != 0 ? 1 : 0;
      pools |= attendee.pools;
    }
    delegation.needed += std::min(members, seats_in(meeting.seats, pools));
    delegation.with_guests += delegation.needed;
    if (delegation.with_guests > 1 && is_in(office.name, instance.rooms, &Room::office)) all.push_back(delegation);
  }

  return all;
}

// Nobody is turned away from a further office's room, so that is one with seats for the guests too, or else the
// largest.
void add_a_room_in_each_office(Draft& draft, const Team::Request& request, const FieldPath& path, Meeting& meeting) {
  const Instance& instance = draft.instance;
  const std::size_t before = draft.mistakes.count();
  if (std::ranges::all_of(instance.rooms, &std::string::empty, &Room::office))
    draft.mistakes.add(Wrong::each_office_without_offices, path.at("rooms"));
  if (request.is_in_person) draft.mistakes.add(Wrong::in_person_in_each_office, path.at("in_person"));
  draft.features.look_up(request.needs, path.at("needs"), draft.mistakes);
  if (draft.mistakes.count() > before) return;
  const auto capacity_of = [&](RoomId room) { return instance.rooms[room].capacity; };
  for (const Delegation& delegation : delegations_of(instance, draft.team, meeting)) {
    std::vector<RoomId> rooms;
    for (const RoomId room : instance.rooms.ids()) {
      if (instance.rooms[room].office == delegation.office && capacity_of(room) >= delegation.needed &&
          has_all(request.needs, draft.team.rooms[room.value]))
        rooms.push_back(room);
    }
    if (rooms.empty()) {
      draft.mistakes.add(Wrong::no_room_for_an_office, path.at("rooms"), delegation.office, delegation.needed,
                         request.needs.empty() ? "" : " and has " + listed(request.needs));
    } else if (meeting.rooms.empty()) {
      meeting.rooms = std::move(rooms);
    } else {
      std::ranges::stable_sort(rooms, {}, capacity_of);
      const int seats = std::min(delegation.with_guests, capacity_of(rooms.back()));
      meeting.further_rooms.emplace_back(std::ranges::lower_bound(rooms, seats, {}, capacity_of), rooms.end());
    }
  }
  if (meeting.seats.size() + meeting.further_rooms.size() > limits::kPools)
    draft.mistakes.add(Wrong::too_many_offices, path.at("rooms"), limits::kPools + 1);
}

bool is_of_office(const Draft& draft, const Attendee& attendee, const std::string& office) {
  return draft.instance.people[attendee.person].office == office;
}

// How many of a meeting's people work in one office. The required ones count first.
struct OfficeCount {
  int required = 0;
  int choosable = 0;

  auto operator<=>(const OfficeCount&) const = default;
};

// The office is settled before any time is, so that a visitor's meetings do not end up in two cities. It is the one
// with the most required attendees, and then with the most people to choose from.
void keep_to_one_office(Draft& draft, const FieldPath& path, Meeting& meeting) {
  std::map<std::string, OfficeCount> offices;
  for (const RoomId room : meeting.rooms) offices[draft.instance.rooms[room].office];
  offices.erase("");
  if (offices.empty()) return draft.mistakes.add(Wrong::in_person_without_office, path);
  for (const Attendee& attendee : meeting.attendees) {
    const auto office = offices.find(draft.instance.people[attendee.person].office);
    if (office != offices.end() && !attendee.is_guest())
      ++(attendee.optional ? office->second.choosable : office->second.required);
  }
  const auto strongest = [&] {
    return std::ranges::max_element(offices, {}, [](const auto& one) { return one.second; });
  };
  const int most_required = strongest()->second.required;
  std::erase_if(offices, [&](const auto& one) { return one.second.required < most_required; });
  const std::vector<std::string> names = mapped(offices, [](const auto& one) { return one.first; });
  std::erase_if(offices, [&](const auto& one) {
    return !can_fill_pools(meeting, [&](const Attendee& member) { return is_of_office(draft, member, one.first); });
  });
  if (offices.empty()) return draft.mistakes.add(Wrong::too_few_in_person, path, joined(names, " or "));
  const std::string office = strongest()->first;
  std::erase_if(meeting.rooms, [&](RoomId room) { return draft.instance.rooms[room].office != office; });
  std::erase_if(meeting.attendees,
                [&](const Attendee& one) { return one.pools != 0 && !is_of_office(draft, one, office); });
}

}  // namespace

void add_rooms(Draft& draft, const Team::Request& request, const FieldPath& path, Meeting& meeting) {
  if (request.takes_a_room_in_each_office) return add_a_room_in_each_office(draft, request, path, meeting);
  const auto is_meant_as_a_keyword = [&](const std::string& name) {
    const std::string word = folded(name);
    return !draft.rooms.has(name) && (draft.offices.has(name) || word == "each" || word.ends_with(" office") ||
                                      (word == "any" && request.rooms.size() > 1));
  };
  if (request.takes_any_room) {
    meeting.rooms = rooms_in_their_offices(draft, meeting);
    if (meeting.rooms.empty() && !draft.instance.rooms.empty())
      draft.mistakes.add(Wrong::no_room_in_their_offices, path.at("rooms"));
  } else if (const auto word = std::ranges::find_if(request.rooms, is_meant_as_a_keyword);
             word != request.rooms.end()) {
    draft.mistakes.add(Wrong::not_a_room, path.at("rooms"), *word);
  } else {
    for (const Directory::Mention& room : draft.rooms.look_up(request.rooms, path.at("rooms"), draft.mistakes))
      meeting.rooms.emplace_back(room.number);
  }
  for (const auto& [key, is_stated] :
       {std::pair("needs", !request.needs.empty()), std::pair("in_person", request.is_in_person)}) {
    if (is_stated && !request.takes_any_room && request.rooms.empty())
      draft.mistakes.add(Wrong::needs_without_rooms, path.at(key), key);
  }
  if (!meeting.rooms.empty() && !request.needs.empty())
    keep_rooms_with(request.needs, draft, path.at("needs"), meeting);
  if (!meeting.rooms.empty() && request.is_in_person) keep_to_one_office(draft, path.at("in_person"), meeting);
}

}  // namespace almanac
