#include "common/compile/kept_rooms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// One who keeps a room, and the meetings that come to them.
struct Keeper {
  struct Visit {
    Meeting* meeting = nullptr;
    const Previous::Entry* sent = nullptr;  // Null if it had no place.
  };

  PersonId person;
  std::vector<Visit> visits;
};

// Those with the least choice of rooms come first.
std::vector<Keeper> keepers_of(Instance& instance) {
  const auto places = instance.previous ? instance.previous->by_id() : std::map<std::string, const Previous::Entry*>();
  std::map<PersonId, Keeper> keepers;
  for (Meeting& meeting : instance.meetings) {
    const auto host = std::ranges::find_if(meeting.attendees, [&](const Attendee& one) {
      return !one.optional && instance.people[one.person].keeps_room;
    });
    if (host == meeting.attendees.end() || meeting.rooms.empty() || !meeting.further_rooms.empty()) continue;
    const bool was_sent =
        places.contains(meeting.id) && places.at(meeting.id)->start && !places.at(meeting.id)->room.empty();
    keepers.try_emplace(host->person, Keeper{host->person})
        .first->second.visits.push_back({&meeting, was_sent ? places.at(meeting.id) : nullptr});
  }
  std::vector<Keeper> all = mapped(keepers, [](const auto& entry) { return entry.second; });
  std::ranges::stable_sort(all, {}, [](const Keeper& one) {
    return std::ranges::min(mapped(one.visits, [](const Keeper::Visit& visit) { return visit.meeting->rooms.size(); }));
  });
  return all;
}

class RoomGiver {
 public:
  explicit RoomGiver(const Instance& instance) : instance_(instance), keepers_(instance.rooms.size()) {}

  // A room is theirs already if every sent meeting that it suits is in it.
  std::optional<RoomId> present_room_of(const Keeper& keeper) const {
    std::map<RoomId, int> meetings_in;
    std::set<RoomId> passed_over;
    for (const Keeper::Visit& visit : keeper.visits) {
      for (const RoomId room : visit.sent == nullptr ? std::span<const RoomId>() : visit.meeting->rooms) {
        if (!suits(visit, room)) continue;
        if (instance_.rooms[room].id == visit.sent->room) {
          ++meetings_in[room];
        } else {
          passed_over.insert(room);
        }
      }
    }
    std::erase_if(meetings_in, [&](const auto& one) { return passed_over.contains(one.first); });
    if (meetings_in.empty()) return std::nullopt;
    return std::ranges::max_element(meetings_in, {}, [](const auto& one) { return one.second; })->first;
  }

  // A room of their own comes before one that suits all their meetings, since sharing would cost meetings their place.
  RoomId best_room_for(const Keeper& keeper) const {
    std::map<RoomId, std::pair<int, int>> counts;  // Of the meetings that it suits, and of those that were sent for it.
    for (const Keeper::Visit& visit : keeper.visits) {
      for (const RoomId room : visit.meeting->rooms) {
        counts[room].first += suits(visit, room) ? 1 : 0;
        counts[room].second += visit.sent != nullptr && visit.sent->room == instance_.rooms[room].id ? 1 : 0;
      }
    }
    std::ptrdiff_t hours = 0;
    for (const SlotRange& day : instance_.people[keeper.person].days.workdays) hours += day.size();
    const auto merit = [&](const auto& one) {
      const auto [suited, sent] = one.second;
      const std::ptrdiff_t taken = slots_taken(one.first, keeper.person);
      return std::tuple(suited > 0, 2 * taken < hours, suited, -taken, sent, -instance_.rooms[one.first].capacity);
    };
    return std::ranges::max_element(counts, {}, merit)->first;
  }

  // Returns the meetings that cannot be held in that room, and so keep their choice.
  std::vector<std::string> give(RoomId room, const Keeper& keeper) {
    keepers_[room].push_back(keeper.person);
    std::vector<std::string> elsewhere;
    for (const Keeper::Visit& visit : keeper.visits) {
      if (suits(visit, room)) {
        visit.meeting->rooms = {room};
      } else if (!is_in(visit.meeting->name(), elsewhere)) {
        elsewhere.push_back(visit.meeting->name());
      }
    }
    return elsewhere;
  }

 private:
  bool suits(const Keeper::Visit& visit, RoomId room) const {
    const Meeting& meeting = *visit.meeting;
    if (!is_in(room, meeting.rooms) || places_in(instance_, meeting, room) < meeting.headcount()) return false;
    const std::vector<Slot>& busy = instance_.rooms[room].busy;
    const auto is_open_at = [&](Slot start) {
      return std::ranges::lower_bound(busy, start) == std::ranges::lower_bound(busy, start + meeting.length);
    };
    if (visit.sent != nullptr) return is_open_at(*visit.sent->start);
    const std::vector<Offer>& offers = std::ranges::find(meeting.attendees, false, &Attendee::optional)->offers;
    return offers.empty() || std::ranges::any_of(offers, is_open_at, &Offer::start);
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
  const auto give = [&](RoomId room, const Keeper& keeper) {
    if (const std::vector<std::string> elsewhere = giver.give(room, keeper); !elsewhere.empty())
      notice(fmt::format("{} has `keeps_room`, and gets {}. That does not suit {}, for which they leave it.",
                         printable(instance.people[keeper.person].id), printable(instance.rooms[room].id),
                         printable(listed(elsewhere))));
  };
  std::vector<Keeper> newcomers;
  for (const Keeper& keeper : keepers_of(instance)) {
    if (const std::optional<RoomId> room = giver.present_room_of(keeper)) {
      give(*room, keeper);
    } else {
      newcomers.push_back(keeper);
    }
  }
  for (const Keeper& keeper : newcomers) give(giver.best_room_for(keeper), keeper);
  for (Person& person : instance.people) person.keeps_room = false;
}

}  // namespace almanac
