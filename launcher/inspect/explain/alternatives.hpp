#pragma once

#include <map>
#include <optional>
#include <vector>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "common/problem/agendas.hpp"
#include "common/problem/leads.hpp"
#include "common/problem/orders.hpp"

namespace almanac {

// Another meeting that needs some of the same people, or all of the rooms, at that time.
struct Rival {
  MeetingId meeting;
  std::vector<PersonId> people;
  Obstacles::Clash::Kind kind = Obstacles::Clash::Kind::overlap;
};

// The fewest changes that let a meeting start there.
struct Remedy {
  std::vector<PersonId> without;  // Attendees who would have to stay away.
  std::vector<PersonId> opening;  // Attendees who would have to make time, where too few would be left without them.
  std::vector<MeetingId> moving;  // Meetings that would have to go elsewhere.
  std::optional<RoomId> room;
  std::optional<Slot> moved_to;  // If only one meeting moves: a start that it could have, in its room.

  std::size_t size() const { return without.size() + opening.size() + moving.size(); }
};

// Who would come to a meeting at some start, and the sum of their preferences.
struct Attendance {
  std::vector<PersonId> people;
  Utility worth = 0;
};

// A start that the attendees like better than the one that they got, and what is in its way.
struct Alternative {
  Slot start = 0;
  Utility worth = 0;
  std::vector<PersonId> busy;
  std::vector<PersonId> not_offering;
  std::vector<PersonId> too_near;      // To their busy time, for their buffer.
  std::vector<PersonId> day_too_full;  // With their busy time alone.
  std::vector<Rival> rivals;
  std::vector<OrderId> broken_orders;
  bool lacks_room = false;
  bool lacks_members = false;    // Too few of its pools are free.
  std::optional<Remedy> remedy;  // None if no room could ever take it.

  // By their calendar or their hours, whatever the other meetings do.
  bool is_closed_to_someone() const {
    return !busy.empty() || !not_offering.empty() || !too_near.empty() || !day_too_full.empty();
  }
};

// Finds the starts that a meeting would have liked better, what is in the way of each, and the smallest change that
// would clear it.
class Alternatives {
 public:
  Alternatives(const Instance& instance, const Placements& placements)
      : instance_(instance),
        placements_(placements),
        problem_(problem_of(instance)),
        agendas_(problem_, placements),
        orders_(instance),
        earliest_(earliest_starts(problem_)) {}
  Alternatives(const Alternatives&) = delete;
  Alternatives& operator=(const Alternatives&) = delete;

  // What the meeting's start is worth to those who come.
  Utility worth_now(MeetingId id) const;
  // What the start that they like best is worth, whatever is in its way.
  Utility most_worth(MeetingId id) const;
  Attendance attendance_at(MeetingId id, Slot start) const;
  // Whether the meeting could move there, with all others where they are.
  bool is_free(MeetingId id, Slot start) const;

  // Best first or, for a meeting without a place, the nearest misses first; with only the start and the worth filled
  // in.
  std::vector<Alternative> better_starts(MeetingId id) const;

  void examine(MeetingId id, Alternative& alternative) const;

  const Agendas& agendas() const { return agendas_; }
  const Orders& orders() const { return orders_; }

 private:
  std::map<Slot, Utility> worth_by_start(MeetingId id) const;
  bool has_further_rooms(MeetingId id, Slot start) const;
  void find_remedy(MeetingId id, Alternative& alternative) const;
  std::optional<Remedy> smallest_remedy(MeetingId id, const Alternative& alternative, std::optional<RoomId> room) const;
  std::optional<Slot> other_start_for(MeetingId mover, MeetingId id, Slot start) const;

  const Instance& instance_;
  const Placements& placements_;
  Problem problem_;
  Agendas agendas_;
  Orders orders_;
  IdVector<MeetingId, Slot> earliest_;
};

}  // namespace almanac
