#include "common/replan/staying_in_rooms.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "common/problem/agendas.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/replan/bookings.hpp"
#include "common/replan/chances.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

// What it counts that someone changes rooms between two meetings of a day.
constexpr int kWithoutABreak = 8;
constexpr int kAfterABreak = 2;
constexpr int kExtraForAHost = 1;  // Where only one of the two can stay, the visitor walks.
constexpr Seconds kShortestBreak = 30 * kMinute;
constexpr std::size_t kLongestExchange = 64;

class RoomDealer {
 public:
  RoomDealer(const Problem& problem, Placements& placements)
      : problem_(problem), placements_(placements), walks_(placements.size()) {
    const Agendas agendas(problem, placements);
    for (const RoomId room : problem.rooms.ids()) rooms_.push_back(agendas.of(room));
    for (const PersonId person : problem.people.ids()) add_walks(agendas.of(person));
  }

  void deal() {
    std::vector<MeetingId> in_turn;
    for (const MeetingId id : placements_.ids()) {
      if (may_change_rooms(id)) in_turn.push_back(id);
    }
    const auto start_of = [&](MeetingId id) { return *placements_[id].start; };
    std::ranges::stable_sort(in_turn, {}, start_of);
    for (auto first = in_turn.begin(); first != in_turn.end();) {
      const auto end = std::ranges::upper_bound(in_turn, now_ = start_of(*first), {}, start_of);
      while (std::count_if(first, end, [&](MeetingId id) { return improve(id); }) > 0) {
      }
      first = end;
    }
  }

 private:
  // Someone goes between a meeting and this other one.
  struct Walk {
    MeetingId other;
    int weight = 0;
  };

  void add_walks(const Agenda& agenda) {
    const WorkingDays& days = agenda.rules().days();
    for (const SlotRange& day : days.has_wishes() ? std::span(days.workdays) : std::span<const SlotRange>()) {
      const Agenda::Booking* last = nullptr;
      agenda.for_each_within(day, [&](const Agenda::Booking& next) {
        if (!placements_[MeetingId(next.meeting)].room) return;
        if (last != nullptr) {
          const bool has_a_break = problem_.calendar.duration(next.span.start - last->span.end) >= kShortestBreak;
          const int weight =
              (has_a_break ? kAfterABreak : kWithoutABreak) + (days.comfort.wait == 0 ? kExtraForAHost : 0);
          walks_[MeetingId(last->meeting)].push_back({MeetingId(next.meeting), weight});
          walks_[MeetingId(next.meeting)].push_back({MeetingId(last->meeting), weight});
        }
        last = &next;
      });
    }
  }

  bool may_change_rooms(MeetingId id) const {
    const std::optional<RoomId> room = placements_[id].room;
    return room && !problem_.meetings[id].series && (problem_.previous.empty() || problem_.previous[id].room != room);
  }

  // A later meeting will have its turn.
  bool has_its_room(MeetingId id) const { return placements_[id].start <= now_ || !may_change_rooms(id); }

  Span span_of(MeetingId id) const { return problem_.meetings[id].span_at(*placements_[id].start); }

  int walking_around(const std::set<MeetingId>& meetings) const {
    int total = 0;
    for (const MeetingId id : meetings) {
      for (const Walk& walk : has_its_room(id) ? std::span(walks_[id]) : std::span<const Walk>()) {
        const bool is_counted = meetings.contains(walk.other) && walk.other < id;
        if (!is_counted && has_its_room(walk.other) && placements_[walk.other].room != placements_[id].room)
          total += walk.weight;
      }
    }
    return total;
  }

  // Whoever is required keeps a seat while they are absent.
  bool suits(MeetingId id, RoomId room) const {
    const Problem::Meeting& meeting = problem_.meetings[id];
    const auto has_a_seat = [&](const Attendee& one) { return !one.optional || placements_[id].includes(one.person); };
    return is_in(room, meeting.rooms) &&
           std::ranges::count_if(meeting.attendees, has_a_seat) <= places_in(problem_, meeting, room);
  }

  // The meetings of two rooms that must all change to the other one if `first` does. Empty if one of them cannot.
  std::set<MeetingId> exchange_for(MeetingId first, RoomId a, RoomId b) const {
    std::set<MeetingId> found{first};
    for (std::vector next{first}; !next.empty();) {
      const MeetingId id = next.back();
      next.pop_back();
      const RoomId other = placements_[id].room == a ? b : a;
      if (!may_change_rooms(id) || (placements_[id].room != a && placements_[id].room != b) || !suits(id, other) ||
          found.size() > kLongestExchange)
        return {};
      rooms_[other].for_each_clash(span_of(id), [&](const Agenda::Booking& booking) {
        if (found.emplace(booking.meeting).second) next.emplace_back(booking.meeting);
      });
    }
    return found;
  }

  // Returns whether the rooms admit the result. Doing it again undoes it.
  bool exchange(const std::set<MeetingId>& meetings, RoomId a, RoomId b) {
    for (const MeetingId id : meetings) rooms_[*placements_[id].room].remove(*placements_[id].start, id.value);
    bool fits = true;
    for (const MeetingId id : meetings) {
      Agenda& room = rooms_[*(placements_[id].room = placements_[id].room == a ? b : a)];
      fits = fits && room.admits({span_of(id)});
      room.add(span_of(id), id.value);
    }
    return fits;
  }

  bool improve(MeetingId id) {
    return std::ranges::any_of(walks_[id], [&](const Walk& walk) {
      const RoomId present = *placements_[id].room;
      const RoomId wanted = *placements_[walk.other].room;
      if (wanted == present || !has_its_room(walk.other)) return false;
      const std::set<MeetingId> meetings = exchange_for(id, present, wanted);
      const int before = walking_around(meetings);
      if (exchange(meetings, present, wanted) && walking_around(meetings) < before) return true;
      exchange(meetings, present, wanted);
      return false;
    });
  }

  const Problem& problem_;
  Placements& placements_;
  IdVector<RoomId, Agenda> rooms_;
  IdVector<MeetingId, std::vector<Walk>> walks_;
  Slot now_ = 0;  // The start whose meetings have their turn.
};

std::size_t chances_passed_over(const Problem& problem, const Placements& placements) {
  const Bookings bookings = Bookings::of(problem, placements);
  std::size_t count = 0;
  for (const MeetingId id : placements.ids()) {
    if (!placements[id].start && placements[id].is_due && !problem.meetings[id].rooms.empty() &&
        !free_starts(bookings, id).empty())
      ++count;
  }
  return count;
}

}  // namespace

// The new rooms may leave one free for a meeting that was left out, which would then lack a place for no reason. The
// old ones stay in that case.
void let_people_stay_in_rooms(const Problem& problem, Placements& placements) {
  if (problem.rooms.size() < 2 || !problem.calendar.dates || !problem.has_wishes()) return;
  Placements dealt = placements;
  RoomDealer(problem, dealt).deal();
  if (dealt == placements) return;
  const std::size_t chances = chances_passed_over(problem, dealt);
  if (chances == 0 || chances <= chances_passed_over(problem, placements)) placements = std::move(dealt);
}

}  // namespace almanac
