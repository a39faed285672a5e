#include "common/explain/violations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/explain/phrases.hpp"
#include "common/problem/agendas.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/panels.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/problem/score.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

using Violations = std::vector<std::string>;

void check_attendees(const Instance& instance, const Meeting& meeting, const Placement& placement, Violations& found) {
  const std::string name = in_quotes(meeting.id);
  const bool goes_ahead = has_quorum(meeting, [&](const Attendee& one) { return placement.includes(one.person); });
  for (const Attendee& attendee : meeting.attendees) {
    const std::string& person = instance.people[attendee.person].id;
    if (!placement.includes(attendee.person)) {
      if (!attendee.optional && !goes_ahead)
        found.push_back(fmt::format("{}: {} is required but absent", name, in_quotes(person)));
      continue;
    }
    const Obstacles obstacles =
        rules_of(instance, attendee.person).obstacles(request_to(attendee, meeting, *placement.start));
    if (obstacles.too_near)
      found.push_back(fmt::format("{}: it leaves {} no buffer to their busy time", name, in_quotes(person)));
    if (obstacles.not_offered || obstacles.busy) {
      found.push_back(fmt::format("{}: {} (slot {}) is closed to {}, who {}", name,
                                  moment_text(instance.calendar, *placement.start), *placement.start, in_quotes(person),
                                  obstacles.busy ? "is busy then"
                                  : instance.calendar.dates
                                      ? "is away or off work then, unless it is outside the meeting's dates or hours"
                                      : "does not offer it"));
    }
  }
}

void check_pools(const Instance& instance, const Meeting& meeting, const Placement& placement, Violations& found) {
  const auto is_chosen = [&](const Attendee& attendee) {
    return attendee.pools != 0 && placement.includes(attendee.person);
  };
  std::vector<std::string> names;
  for (const Attendee& attendee : meeting.attendees) {
    if (is_chosen(attendee)) names.push_back(in_quotes(instance.people[attendee.person].id));
  }
  if (std::ssize(names) == seats_in(meeting.seats) && can_fill_pools(meeting, is_chosen)) return;
  found.push_back(fmt::format("{}: it needs {}, but has {}", in_quotes(meeting.id), pools_text(instance, meeting),
                              names.empty() ? "nobody chosen" : listed(names)));
}

void check_room(const Instance& instance, const Meeting& meeting, const Placement& placement, Violations& found) {
  const std::string name = in_quotes(meeting.id);
  if (!placement.room) {
    if (!meeting.rooms.empty()) found.push_back(name + ": needs a room but has none");
    return;
  }
  const Room& room = instance.rooms[*placement.room];
  const auto present = std::ranges::count_if(meeting.attendees, [&](const Attendee& attendee) {
    return placement.includes(attendee.person) && takes_a_seat(instance.people[attendee.person], room);
  });
  if (std::ranges::find(meeting.rooms, *placement.room) == meeting.rooms.end()) {
    found.push_back(fmt::format("{}: {} is not one of its rooms", name, in_quotes(room.id)));
  }
  const Obstacles obstacles =
      rules_of(instance, *placement.room)
          .obstacles({.span = meeting.span_at(*placement.start), .headcount = static_cast<int>(present)});
  if (obstacles.too_small) {
    found.push_back(
        fmt::format("{}: {} people come, but {} holds {}", name, present, in_quotes(room.id), room.capacity));
  }
  if (obstacles.busy) {
    found.push_back(fmt::format("{}: {} is busy then", name, in_quotes(room.id)));
  }
  if (obstacles.too_near)
    found.push_back(fmt::format("{}: it leaves {} no buffer to its busy time", name, in_quotes(room.id)));
}

void check_further_rooms(const Instance& instance, const Meeting& meeting, const Placement& placement,
                         Violations& found) {
  if (!serves_further_offices(meeting, placement.further_rooms))
    found.push_back(fmt::format(R"({}: its "further_rooms" are not one for each of its {} further offices)",
                                in_quotes(meeting.id), meeting.further_rooms.size()));
  for (const RoomId room : placement.further_rooms) {
    if (!rules_of(instance, room).is_open({meeting.span_at(*placement.start)}))
      found.push_back(fmt::format("{}: {} is busy then", in_quotes(meeting.id), in_quotes(instance.rooms[room].id)));
  }
}

void check_limits(const Instance& instance, const std::string& owner, const Agenda& agenda, Violations& found) {
  using Kind = Obstacles::Clash::Kind;
  const Calendar& calendar = instance.calendar;
  Slot end_of_run = 0;  // A long run breaks several limits, and is named once.
  agenda.rules().for_each_limit({0, calendar.slots()}, [&](const Limit& limit) {
    const Slot load = agenda.load_of(limit);
    if (load <= limit.allowance) return;
    if (limit.kind == Kind::long_run && std::exchange(end_of_run, limit.slots.end) > limit.slots.first) return;
    std::vector<std::string> titles;
    agenda.for_each_within(limit.slots, [&](const Agenda::Booking& booking) {
      titles.push_back(in_quotes(instance.meetings[MeetingId(booking.meeting)].id));
    });
    const char* stretch = limit.kind == Kind::full_week ? "week" : "run";
    found.push_back(fmt::format(
        "{}: the {} from {} (slot {}) is above their limit: `{}` leaves {} for meetings, and it has {} in {}",
        in_quotes(owner), limit.kind == Kind::full_day ? "day" : stretch, moment_text(calendar, limit.slots.first),
        limit.slots.first, key_of_limit(limit.kind), duration_text(calendar.duration(limit.allowance)),
        duration_text(calendar.duration(load)), listed(titles, 6)));
  });
}

// Names one clash a booking, so that a pile of meetings does not give a line for every pair.
void check_agenda(const Instance& instance, const std::string& owner, const Agenda& agenda, Violations& found) {
  for (const Agenda::Booking& later : agenda.bookings()) {
    agenda.any_clash(later.span, [&](const Agenda::Booking& earlier) {
      if (&earlier >= &later) return false;
      const std::string first = in_quotes(instance.meetings[MeetingId(earlier.meeting)].id);
      const std::string second = in_quotes(instance.meetings[MeetingId(later.meeting)].id);
      using Kind = Obstacles::Clash::Kind;
      const Kind kind = agenda.rules().kind_of_clash(earlier.span, later.span);
      if (kind == Kind::overlap) found.push_back(fmt::format("{}: {} overlaps {}", in_quotes(owner), first, second));
      if (kind == Kind::travel)
        found.push_back(fmt::format("{}: no time to travel from {} to {}", in_quotes(owner), first, second));
      if (kind == Kind::chosen_twice)
        found.push_back(fmt::format("{}: they are chosen for both {} and {}, against `different_from`",
                                    in_quotes(owner), first, second));
      if (kind == Kind::buffer)
        found.push_back(fmt::format("{}: no buffer between {} and {}", in_quotes(owner), first, second));
      return true;
    });
  }
  check_limits(instance, owner, agenda, found);
}

Violations violations_of(const Instance& instance, const Problem& problem, const Placements& placements) {
  Violations found;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const Placement& placement = placements[id];
    if (!placement.start) continue;
    if (!instance.calendar.holds(*placement.start, meeting.length)) {
      found.push_back(
          fmt::format("{}: from slot {} it runs outside the calendar", in_quotes(meeting.id), *placement.start));
      continue;
    }
    if (meeting.pinned && meeting.pinned != placement.start) {
      found.push_back(fmt::format("{}: it is pinned to {}", in_quotes(meeting.id),
                                  moment_text(instance.calendar, *meeting.pinned)));
    }
    check_attendees(instance, meeting, placement, found);
    check_pools(instance, meeting, placement, found);
    check_room(instance, meeting, placement, found);
    check_further_rooms(instance, meeting, placement, found);
  }
  const Orders orders(instance);
  for (const Order& order : instance.orders) {
    const std::optional<Slot> earlier = placements[order.earlier].start;
    const std::optional<Slot> later = placements[order.later].start;
    if (later && !(earlier && orders.keeps(order, *earlier, *later)))
      found.push_back(fmt::format("{}: {}{}", in_quotes(instance.meetings[order.later].id),
                                  order_text(instance, order, order.later), earlier ? "" : ", which has no place"));
  }
  const Agendas agendas(problem, placements);
  for (const PersonId id : instance.people.ids()) check_agenda(instance, instance.people[id].id, agendas.of(id), found);
  for (const RoomId id : instance.rooms.ids()) check_agenda(instance, instance.rooms[id].id, agendas.of(id), found);
  return found;
}

}  // namespace

std::vector<std::string> find_violations(const Instance& instance, const Placements& placements) {
  if (!follows_choices(instance)) return violations_of(instance, problem_of(instance), placements);
  Instance seated = instance;
  seat_the_chosen(seated, placements);
  return violations_of(seated, problem_of(seated), placements);
}

std::vector<std::string> find_violations(const Instance& instance, const Schedule& schedule) {
  const Problem problem = problem_of(instance);
  Violations found = follows_choices(instance) ? find_violations(instance, schedule.meetings)
                                               : violations_of(instance, problem, schedule.meetings);
  const Score score = score_of(problem, schedule.meetings);
  const double welfare = to_real(score.welfare);
  const double rounding = 1e-3 + 1e-6 * welfare;  // Other tools may write three decimals.
  if (!schedule.welfare_as_reported && std::abs(schedule.welfare - welfare) > rounding) {
    found.push_back(fmt::format("it states a welfare of {}, but its meetings add up to {}", schedule.welfare, welfare));
  }
  if (schedule.upper_bound && *schedule.upper_bound < welfare - rounding) {
    found.push_back(
        fmt::format("it states an upper bound of {}, below its own welfare of {}", *schedule.upper_bound, welfare));
  }
  const double total = to_real(score.total());
  const double slack = rounding + 1e-9 * to_real(score.bonus);
  if (!schedule.welfare_as_reported && std::abs(schedule.score.value_or(total) - total) > slack)
    found.push_back(fmt::format("it states a score of {}, but it is {}", *schedule.score, total));
  if (schedule.score_bound && *schedule.score_bound < total - slack)
    found.push_back(
        fmt::format("it states a score bound of {}, below its own score of {}", *schedule.score_bound, total));
  return found;
}

}  // namespace almanac
