#include "common/compile/kept_rooms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// One who keeps a room, and the meetings that come to them.
struct Keeper {
  PersonId person;
  std::vector<Meeting*> meetings;
  std::map<std::string, int> sent;  // How many of those were sent for each room.
};

std::vector<Keeper> keepers_of(Instance& instance) {
  const auto places = instance.previous ? instance.previous->by_id() : std::map<std::string, const Previous::Entry*>();
  std::map<PersonId, Keeper> keepers;
  for (Meeting& meeting : instance.meetings) {
    const auto host = std::ranges::find_if(meeting.attendees, [&](const Attendee& one) {
      return !one.optional && instance.people[one.person].keeps_room;
    });
    if (host == meeting.attendees.end() || meeting.rooms.empty() || !meeting.further_rooms.empty()) continue;
    Keeper& keeper = keepers.try_emplace(host->person, Keeper{host->person}).first->second;
    keeper.meetings.push_back(&meeting);
    if (places.contains(meeting.id) && !places.at(meeting.id)->room.empty()) ++keeper.sent[places.at(meeting.id)->room];
  }
  std::vector<Keeper> all = mapped(keepers, [](const auto& entry) { return entry.second; });
  // Those who have a room already choose first, and then those with the least choice.
  std::ranges::stable_sort(
      all, {}, [](const Keeper& one) { return std::pair(one.sent.empty(), one.meetings.front()->rooms.size()); });
  return all;
}

class RoomGiver {
 public:
  explicit RoomGiver(const Instance& instance) : instance_(instance), keepers_(instance.rooms.size()) {}

  // Returns the meetings that cannot be held in the keeper's room, and so keep their choice.
  std::vector<std::string> give_a_room_to(const Keeper& keeper) {
    std::map<RoomId, int> suited;
    for (const Meeting* meeting : keeper.meetings) {
      for (const RoomId room : meeting->rooms) suited[room] += suits(*meeting, room) ? 1 : 0;
    }
    int sent_in_all = 0;
    for (const auto& entry : keeper.sent) sent_in_all += entry.second;
    const auto merit = [&](const std::pair<const RoomId, int>& one) {
      const Room& room = instance_.rooms[one.first];
      const int sent = keeper.sent.contains(room.id) ? keeper.sent.at(room.id) : 0;
      return std::tuple(one.second, sent > 0 && sent == sent_in_all, -slots_taken(one.first, keeper.person), sent,
                        -room.capacity);
    };
    const RoomId room = std::ranges::max_element(suited, {}, merit)->first;
    keepers_[room].push_back(keeper.person);
    std::vector<std::string> elsewhere;
    for (Meeting* meeting : keeper.meetings) {
      if (suits(*meeting, room)) meeting->rooms = {room};
      if (!suits(*meeting, room) && !is_in(meeting->name(), elsewhere)) elsewhere.push_back(meeting->name());
    }
    return elsewhere;
  }

 private:
  bool suits(const Meeting& meeting, RoomId room) const {
    return is_in(room, meeting.rooms) && places_in(instance_, meeting, room) >= meeting.headcount();
  }

  // Of that person's hours: by the room's own calendar, and by the hours of those who keep it already.
  std::ptrdiff_t slots_taken(RoomId room, PersonId person) const {
    const std::vector<Slot>& busy = instance_.rooms[room].busy;
    std::ptrdiff_t taken = 0;
    for (const SlotRange& day : instance_.people[person].days.workdays) {
      taken += std::ranges::lower_bound(busy, day.end) - std::ranges::lower_bound(busy, day.first);
      for (const PersonId other : keepers_[room]) {
        for (const SlotRange& theirs : instance_.people[other].days.touched_by(day)) taken += theirs.shared_with(day);
      }
    }
    return taken;
  }

  const Instance& instance_;
  IdVector<RoomId, std::vector<PersonId>> keepers_;
};

}  // namespace

void keep_people_to_their_rooms(Instance& instance, const NoticeSink& notice) {
  if (!is_in(true, instance.people, &Person::keeps_room)) return;
  RoomGiver giver(instance);
  for (const Keeper& keeper : keepers_of(instance)) {
    const std::vector<std::string> elsewhere = giver.give_a_room_to(keeper);
    if (!elsewhere.empty())
      notice(fmt::format("{} has `keeps_room`, but no one room suits all their meetings. They leave it for {}.",
                         printable(instance.people[keeper.person].id), printable(listed(elsewhere))));
  }
  for (Person& person : instance.people) person.keeps_room = false;
}

}  // namespace almanac
