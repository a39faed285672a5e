#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include <utility>
#include "common/support/text.hpp"

namespace almanac::test {
namespace {

struct Way {
  Span span;
  int room;
  unsigned people;  // A bit for each who comes.
  Utility utility;
  unsigned chosen = 0;         // A bit for each who comes from a pool.
  unsigned further_rooms = 0;  // A bit for each.
};

bool is_busy(const std::vector<Slot>& busy, const Span& span) {
  return std::ranges::any_of(busy, [&](Slot slot) { return slot >= span.start && slot < span.end; });
}

// Tries every way to give each of these people a seat of one of their pools, so that none is left.
bool can_be_seated(std::span<const PoolSet> people, std::vector<int> seats) {
  if (people.empty()) return std::ranges::count(seats, 0) == std::ssize(seats);
  for (std::size_t pool = 0; pool < seats.size(); ++pool) {
    if ((people.front() >> pool & 1U) == 0 || seats[pool] == 0) continue;
    --seats[pool];
    if (can_be_seated(people.subspan(1), seats)) return true;
    ++seats[pool];
  }
  return false;
}

std::optional<Way> way_with(const Instance& instance, const Meeting& meeting, Slot start, unsigned attending) {
  Way way{meeting.span_at(start), -1, 0, 0};
  std::vector<PoolSet> members;
  for (const Attendee& attendee : meeting.attendees) {
    const bool comes = (attending & 1U) != 0;
    attending >>= 1U;
    const Preference value =
        is_busy(instance.people[attendee.person].busy, way.span) ? 0 : value_at(attendee.offers, start);
    if (comes ? value == 0 : !attendee.optional) return std::nullopt;
    way.people |= comes ? 1U << attendee.person.value : 0;
    way.utility += comes ? value : 0;
    if (!comes || attendee.pools == 0) continue;
    way.chosen |= 1U << attendee.person.value;
    members.push_back(attendee.pools);
  }
  return !meeting.with_chosen_of.empty() || can_be_seated(members, meeting.seats) ? std::optional(way) : std::nullopt;
}

// `slots` has an x for each slot that is taken, and a dot for each that is free.
Utility cost_of_day(const Comfort& comfort, const SlotRange& range, const std::string& slots) {
  const std::string day = slots.substr(range.first, range.size());
  const auto taken = std::ranges::count(day, 'x');
  if (taken == 0) return 0;
  Utility cost = comfort.visit + comfort.load * taken * taken +
                 comfort.wait * (static_cast<Utility>(day.rfind('x') - day.find('x')) + 1 - taken);
  for (const std::string& run : split(day, '.'))
    cost += comfort.run.cost * std::max<Utility>(0, std::ssize(run) - comfort.run.slots);
  for (const std::string& rest : split(day, 'x'))
    cost += std::ssize(rest) < comfort.focus.slots ? comfort.focus.cost * std::ssize(rest) : 0;
  for (const SlotRange& window : comfort.lunch_windows) {
    const bool is_missed =
        slots.substr(window.first, window.size()).find(std::string(comfort.lunch.slots, '.')) == std::string::npos;
    if (window.first >= range.first && window.first < range.end && is_missed) cost += comfort.lunch.cost;
  }
  return cost;
}

// `before` has the busy slots, and `after` the booked ones too.
bool has_too_long_a_run(const WorkingDays& days, const std::string& before, const std::string& after) {
  for (const SlotRange& day : days.workdays) {
    Slot run = 0;
    bool has_a_booking = false;
    for (Slot slot = day.first; slot < day.end; ++slot) {
      run = after[slot] == 'x' ? run + 1 : 0;
      has_a_booking = run > 0 && (has_a_booking || before[slot] != 'x');
      if (has_a_booking && run > days.max_run.value_or(run)) return true;
    }
  }
  return false;
}

bool has_too_full_a_week(const WorkingDays& days, const std::string& before, const std::string& after) {
  return std::ranges::any_of(days.weeks, [&](const SlotRange& week) {
    Slot taken = week == days.weeks.front() ? days.week_so_far : 0;
    bool has_a_booking = false;
    for (const SlotRange& day : days.workdays) {
      for (Slot slot = std::max(day.first, week.first); slot < std::min(day.end, week.end); ++slot) {
        taken += after[slot] == 'x' ? 1 : 0;
        has_a_booking = has_a_booking || after[slot] != before[slot];
      }
    }
    return has_a_booking && taken > days.max_per_week.value_or(taken);
  });
}

bool can_take(const Instance& instance, RoomId id, const Way& way) {
  const Room& room = instance.rooms[id];
  int seated = 0;
  for (const PersonId person : instance.people.ids()) {
    const std::string& office = instance.people[person].office;
    if ((way.people >> person.value & 1U) != 0 && (office.empty() || room.office.empty() || office == room.office))
      ++seated;
  }
  return seated <= room.capacity &&
         !is_busy(room.busy, {way.span.start - room.days.buffer, way.span.end + room.days.buffer});
}

// Nothing if the ways break one of the person's rules for their days.
std::optional<Utility> discomfort_by_slots(const Instance& instance, PersonId id, const std::vector<Way>& ways) {
  const Person& person = instance.people[id];
  std::string before(instance.calendar.slots(), '.');
  for (const Slot slot : person.busy) before[slot] = 'x';
  std::string after = before;
  Utility chosen = 0;
  for (const Way& way : ways) {
    if ((way.people >> id.value & 1U) == 0) continue;
    const Slot from = std::max(0, way.span.start - person.days.buffer);
    if (after.substr(from, way.span.end + person.days.buffer - from).find('x') != std::string::npos)
      return std::nullopt;
    std::fill(after.begin() + way.span.start, after.begin() + way.span.end, 'x');
    chosen += (way.chosen >> id.value & 1U) != 0 ? way.span.end - way.span.start : 0;
  }
  if (has_too_long_a_run(person.days, before, after) || has_too_full_a_week(person.days, before, after))
    return std::nullopt;
  Utility total = person.days.comfort.chosen * chosen * (chosen + 2 * person.days.comfort.chosen_before);
  for (const SlotRange& day : person.days.workdays) {
    const auto taken = [&](const std::string& slots) {
      return std::ranges::count(slots.substr(day.first, day.size()), 'x');
    };
    if (taken(after) > taken(before) && taken(after) > person.days.max_per_day.value_or(day.size()))
      return std::nullopt;
    total += cost_of_day(person.days.comfort, day, after) - cost_of_day(person.days.comfort, day, before);
  }
  return total;
}

std::vector<Way> with_one_of(const std::vector<RoomId>& rooms, const std::vector<Way>& ways, const Instance& instance) {
  std::vector<Way> found;
  for (const Way& way : ways) {
    for (const RoomId room : rooms) {
      if (can_take(instance, room, {.span = way.span})) found.emplace_back(way).further_rooms |= 1U << room.value;
    }
  }
  return found;
}

std::vector<Way> ways_to_hold(const Instance& instance, const Meeting& meeting, bool for_score) {
  std::vector<Way> ways;
  for (Slot start = 0; start + meeting.length <= instance.calendar.slots(); ++start) {
    for (unsigned attending = 1; attending < 1U << meeting.attendees.size(); ++attending) {
      std::optional<Way> way = way_with(instance, meeting, start, attending);
      if (!way) continue;
      if (for_score) way->utility += instance.bonus_of(meeting);
      const std::size_t before = ways.size();
      if (meeting.rooms.empty()) ways.push_back(*way);
      for (const RoomId room : meeting.rooms) {
        way->room = static_cast<int>(room.value);
        if (can_take(instance, room, *way)) ways.push_back(*way);
      }
      // Where somebody could come and nobody must, the meeting earns its bonus even if none does.
      const bool may_be_empty = for_score && meeting.headcount() == 0 && std::popcount(attending) == 1 &&
                                discomfort_by_slots(instance, PersonId(std::countr_zero(way->people)), {*way});
      for (std::size_t last = ways.size(); may_be_empty && last-- > before;)
        ways.push_back({way->span, ways[last].room, 0, instance.bonus_of(meeting)});
    }
  }
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) ways = with_one_of(rooms, ways, instance);
  std::ranges::sort(ways, std::greater{}, &Way::utility);
  return ways;
}

// `people` has a bit for each who is chosen, by meeting. A meeting `with_chosen_of` others has no pool of its own here.
bool are_the_right_people(const Instance& instance, const std::vector<unsigned>& people,
                          const std::vector<std::optional<Span>>& spans) {
  return std::ranges::all_of(instance.meetings, [&](const Meeting& meeting) {
    const std::size_t own = &meeting - instance.meetings.data();
    unsigned owed = 0;
    for (const MeetingId source : meeting.with_chosen_of.meetings) owed |= people[source.value];
    for (const Attendee& attendee : meeting.attendees) owed &= attendee.optional ? ~0U : ~(1U << attendee.person.value);
    return (meeting.with_chosen_of.empty() || !spans[own] || people[own] == owed) &&
           std::ranges::none_of(meeting.different_from,
                                [&](MeetingId other) { return (people[own] & people[other.value]) != 0; });
  });
}

class Search {
 public:
  Search(const Instance& instance, bool for_score)
      : instance_(instance),
        travel_(instance.travel),
        for_score_(for_score),
        spans_(instance.meetings.size()),
        people_(spans_.size()) {
    for (const Meeting& meeting : instance.meetings) ways_.push_back(ways_to_hold(instance, meeting, for_score));
    visit(0, 0);
  }

  Utility best = 0;

 private:
  bool fits(const Way& way) const {
    return std::ranges::all_of(chosen_, [&](const Way& other) {
      const Slot gap = std::max(way.span.start - other.span.end, other.span.start - way.span.end);
      if ((way.people & other.people) != 0 && gap < travel_.between(way.span.location, other.span.location))
        return false;
      const auto has = [](const Way& one, RoomId room) {
        return std::cmp_equal(one.room, room.value) || (one.further_rooms >> room.value & 1U) != 0;
      };
      Slot longest_buffer = INT32_MIN;  // Of the rooms that both have.
      for (const RoomId room : instance_.rooms.ids()) {
        if (has(way, room) && has(other, room))
          longest_buffer = std::max(longest_buffer, instance_.rooms[room].days.buffer);
      }
      return gap >= longest_buffer;
    });
  }

  bool keeps_orders() const {
    return std::ranges::all_of(instance_.orders, [&](const Order& order) {
      const std::optional<Span>& earlier = spans_[order.earlier.value];
      const std::optional<Span>& later = spans_[order.later.value];
      return !later || (earlier && later->start >= earlier->end + order.gap.least &&
                        (!order.gap.most || later->start <= earlier->end + *order.gap.most));
    });
  }

  void visit(std::size_t meeting, Utility welfare) {
    Utility discomfort = 0;
    for (const PersonId person : instance_.people.ids()) {
      const std::optional<Utility> own = discomfort_by_slots(instance_, person, chosen_);
      if (!own) return;
      discomfort += for_score_ ? *own : 0;
    }
    if (keeps_orders() && are_the_right_people(instance_, people_, spans_)) best = std::max(best, welfare - discomfort);
    Utility hope = welfare;
    for (std::size_t later = meeting; later < ways_.size(); ++later)
      hope += ways_[later].empty() ? 0 : ways_[later].front().utility;
    // A booking can lower discomfort, so with wishes nothing is ruled out.
    if (meeting == ways_.size() || (hope <= best && !(for_score_ && instance_.has_wishes()))) return;
    for (const Way& way : ways_[meeting]) {
      if (!fits(way)) continue;
      chosen_.push_back(way);
      spans_[meeting] = way.span;
      people_[meeting] = way.chosen;
      visit(meeting + 1, welfare + way.utility);
      chosen_.pop_back();
      spans_[meeting].reset();
      people_[meeting] = 0;
    }
    visit(meeting + 1, welfare);
  }

  const Instance& instance_;
  const Travel& travel_;
  bool for_score_;
  std::vector<std::vector<Way>> ways_;
  std::vector<Way> chosen_;
  std::vector<std::optional<Span>> spans_;  // By meeting.
  std::vector<unsigned> people_;            // Likewise: who is chosen.
};

}  // namespace

bool keeps_panels(const Instance& instance, const Placements& placements) {
  std::vector<unsigned> people(placements.size());
  std::vector<std::optional<Span>> spans(placements.size());
  for (const MeetingId id : placements.ids()) {
    if (placements[id].start) spans[id.value] = instance.meetings[id].span_at(*placements[id].start);
    for (const Attendee& attendee : instance.meetings[id].attendees)
      people[id.value] |=
          attendee.pools != 0 && placements[id].includes(attendee.person) ? 1U << attendee.person.value : 0;
  }
  return are_the_right_people(instance, people, spans);
}

Utility best_welfare(const Instance& instance) { return Search(instance, false).best; }

Utility best_score(const Instance& instance) { return Search(instance, true).best; }

}  // namespace almanac::test
