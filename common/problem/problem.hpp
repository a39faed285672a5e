#pragma once

#include <array>
#include <numeric>

#include "common/problem/attendee.hpp"
#include "common/problem/bonuses.hpp"
#include "common/problem/order.hpp"
#include "common/problem/quorum.hpp"
#include "common/problem/solution.hpp"
#include "common/problem/travel.hpp"
#include "common/problem/working_days.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// Whether a meeting that has been sent makes way for another. Only one that moves `freely` is tidied.
enum class Moves : std::uint8_t { never, if_needed, freely };
constexpr std::array<std::string_view, 3> kMovesNames{"never", "if needed", "freely"};

// The people who must attend a meeting because they are chosen for others. See panels.hpp.
struct ChosenElsewhere {
  bool empty() const { return meetings.empty(); }
  bool operator==(const ChosenElsewhere&) const = default;

  std::vector<MeetingId> meetings;  // Those whose choice is still open.
  std::vector<PersonId> earlier;    // Who was chosen for those that have begun.
};

// All that agents and central solvers see: slots, offers, rules and bonuses. The past, people's answers and the
// previous schedule have all been turned into those.
//
// A `key` tells its person, room or meeting from the others. It seeds that agent's random numbers and labels its
// messages, and nothing is read from it.
struct Problem {
  struct Person {
    std::string key;
    std::vector<Slot> busy;  // Ascending.
    WorkingDays days;
    bool withheld = false;  // Their offers are in a file on their own host.
  };

  struct Room {
    std::string key;
    int capacity = 0;
    std::vector<Slot> busy;  // Ascending.
    WorkingDays days;
  };

  struct Meeting {
    Span span_at(Slot start) const { return {start, start + length, location, panel}; }
    int required() const { return static_cast<int>(std::ranges::count(attendees, false, &Attendee::optional)); }
    // How many must come, the chosen included.
    int headcount() const { return std::accumulate(seats.begin(), seats.end(), required()); }
    // That room's position among the meeting's parties, or kNoRoom.
    int party_of(std::optional<RoomId> room) const {
      const auto found = room ? std::ranges::find(rooms, *room) : rooms.end();
      return found == rooms.end() ? kNoRoom : static_cast<int>(std::ssize(attendees) + (found - rooms.begin()));
    }

    std::string key;
    Slot length = 1;
    LocationId location;
    std::vector<Attendee> attendees;
    std::vector<RoomId> rooms;   // It needs one of these, if there are any.
    std::vector<int> seats;      // For each of its pools, how many are to be chosen.
    std::optional<Slot> pinned;  // The only start that it may have.
    Bonuses bonuses;

    // The rest is for choosing the standing times of series.
    std::optional<Recurrence> series;
    std::optional<StandingTime> previous_standing;
    SlotRange due;                          // An occurrence exists if its standing time is one of these starts,
    bool had_a_place_in_its_dates = false;  // or if this holds.
    int rank = 1;                           // By its priority, from 1.
    bool begun = false;
    bool held = false;

    // It is pinned, or its series is pinned to a new time.
    bool has_a_pins_claim() const {
      return pinned || (series && series->standing && series->standing != previous_standing);
    }

    // These are for re-planning.
    Moves moves = Moves::if_needed;
    bool is_a_must = false;
    bool is_edited = false;     // Its people, dates or length are others than in the previous schedule.
    bool was_left_out = false;  // There, and its priority has not been raised since.
    std::string passed_over;    // The chances that it had there. See replan/chances.hpp.

    Quorum quorum;
    bool skips_if_missed = false;     // An occurrence is at its standing time, or nowhere.
    std::optional<Slot> held_before;  // When the occurrence before it began, if that is before the calendar.

    // For each of its `rooms`, how many of those who come need no seat there, since they join from another office. It
    // may be empty.
    std::vector<int> remote;
    // It also needs one room of each of these lists, for people in further offices. No room is in two, or among its
    // `rooms`.
    std::vector<std::vector<RoomId>> further_rooms;
    std::vector<RoomId> previous_further_rooms;

    Panel panel = 0;
    ChosenElsewhere with_chosen_of;
  };

  bool has_series() const {
    return std::ranges::any_of(meetings, [](const Meeting& meeting) { return meeting.series.has_value(); });
  }
  std::optional<Slot> previous_start(MeetingId id) const {
    return previous.empty() ? std::nullopt : previous[id].start;
  }
  bool has_wishes() const {
    return std::ranges::any_of(
        people, [](const Person& person) { return person.days.has_wishes() || person.days.comfort.chosen > 0; });
  }

  Calendar calendar;
  IdVector<PersonId, Person> people;
  IdVector<RoomId, Room> rooms;
  IdVector<MeetingId, Meeting> meetings;
  Travel travel;
  IdVector<OrderId, Order> orders;

  Utility move = 0;             // More than any one meeting can gain by moving: the unit of the bonuses that steer.
  bool has_incumbents = false;  // Some meetings may have a place already, or a standing time, that others could take.
  Placements previous;          // Empty unless this is a re-plan that keeps to its places.
  bool opens_all = false;       // Such a re-plan negotiates every meeting, as any may move for a gain.
  bool tidies = false;
  std::optional<Utility> tidying_cost;  // What a move must gain then, if the user has said.
};

// How many people may come to the meeting if it has that room.
inline int places_in(const Problem& problem, const Problem::Meeting& meeting, RoomId room) {
  const auto nth = meeting.remote.empty() ? 0 : std::ranges::find(meeting.rooms, room) - meeting.rooms.begin();
  return problem.rooms[room].capacity + (nth < std::ssize(meeting.remote) ? meeting.remote[nth] : 0);
}

// The occurrences of each series, by its id, in order. `whole` is a Problem or an Instance.
std::map<std::string, std::vector<MeetingId>> occurrences_by_series(const auto& whole) {
  std::map<std::string, std::vector<MeetingId>> found;
  for (const MeetingId id : whole.meetings.ids()) {
    if (const auto& series = whole.meetings[id].series; series && series->period) found[series->id].push_back(id);
  }
  for (auto& [series, occurrences] : found)
    std::ranges::stable_sort(occurrences, {}, [&](MeetingId id) { return whole.meetings[id].series->period; });
  return found;
}

}  // namespace almanac
