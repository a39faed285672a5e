#include "common/planning/reasons.hpp"

#include <fmt/format.h>

#include <numeric>
#include <set>
#include <tuple>

#include "common/display/time_text.hpp"
#include "common/model/cycle.hpp"
#include "common/planning/declines.hpp"
#include "common/planning/missed_hours.hpp"
#include "common/planning/names.hpp"
#include "common/planning/overloads.hpp"
#include "common/planning/past.hpp"
#include "common/planning/series_orders.hpp"
#include "common/planning/why_moved.hpp"
#include "common/rules/agendas.hpp"
#include "common/rules/discomfort.hpp"
#include "common/rules/instance_rules.hpp"
#include "common/rules/orders.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// With nobody required, anyone would do.
bool is_needed(const Meeting& meeting, const Attendee& attendee, int required) {
  return !attendee.optional || (required == 0 && &attendee == &meeting.attendees.front());
}

// A set of the needed attendees who have no start in common, and from which nobody could be left out. `parties` holds
// each attendee's offers. It repeatedly adds people in order until the starts run out, and keeps the last one added.
std::vector<PersonId> smallest_conflict(const Meeting& meeting, const std::vector<Party>& parties, Slot slots) {
  std::vector<Slot> common(meeting.pinned ? 1 : slots);
  std::iota(common.begin(), common.end(), meeting.pinned.value_or(0));
  const auto narrow = [&](std::vector<Slot>& starts, std::size_t party) {
    std::erase_if(starts, [&](Slot start) { return value_at(parties[party].offers, start) == 0; });
  };
  const int required = meeting.required();
  std::vector<PersonId> conflict;
  for (std::size_t end = meeting.attendees.size(); !common.empty() && end > 0;) {
    std::vector<Slot> starts = common;
    std::size_t party = 0;
    for (; party < end && !starts.empty(); ++party) {
      if (is_needed(meeting, meeting.attendees[party], required)) narrow(starts, party);
    }
    end = party - 1;
    narrow(common, end);
    conflict.insert(conflict.begin(), meeting.attendees[end].person);
  }
  return conflict;
}

// Whether it is longer than somebody's limit for a day, as written or once both are in whole slots.
std::optional<std::string> why_too_long(const Instance& instance, const Meeting& meeting) {
  const Calendar& calendar = instance.calendar;
  for (const Attendee& attendee : meeting.attendees) {
    const Person& person = instance.people[attendee.person];
    if (attendee.optional || !person.days.has_limit() || meeting.length <= *person.days.max_per_day) continue;
    const bool is_rounded = meeting.time_at(0, calendar).ends < calendar.utc(meeting.length) &&
                            meeting.length == *person.days.max_per_day + 1;
    return fmt::format("it takes {}, and the `max_per_day` of {} is {}{}",
                       duration_text(calendar.duration(meeting.length)), person.id,
                       duration_text(calendar.duration(*person.days.max_per_day)),
                       is_rounded ? ", both in whole slots; a finer `slot` may let it in" : "");
  }
  return std::nullopt;
}

std::string why_closed(const Instance& instance, const Meeting& meeting, const std::vector<Party>& stated) {
  const std::vector<PersonId> people = smallest_conflict(meeting, stated, instance.calendar.slots());
  const std::string names = names_of(instance, people);
  if (!instance.calendar.dates && meeting.pinned) return "that does not suit " + names;
  if (!instance.calendar.dates)
    return people.size() == 1 ? names + " offers no start for it" : names + " offer no start in common";
  if (meeting.pinned) return why_outside_hours(instance, people, *meeting.pinned, "that");
  if (std::optional<std::string> miss = how_hours_miss(instance, meeting, people)) return *miss;
  return fmt::format("every time within its dates is outside the hours of {}{}", names,
                     first_open_slot(instance) > 0 ? ", is past, or is too near a meeting that has begun" : "");
}

// The first start that only a buffer or a limit closes, because of the attendees' own events or the meeting's length.
std::optional<std::string> why_ruled_out(const Instance& instance, const Meeting& meeting,
                                         const std::vector<Candidate>& allowed) {
  for (const Candidate& candidate : allowed) {
    std::vector<PersonId> too_near;
    std::vector<PersonId> too_full;
    bool is_busy = false;
    for (const Attendee& attendee : meeting.attendees) {
      const Obstacles obstacles =
          attendee.optional ? Obstacles()
                            : rules_of(instance, attendee.person).obstacles({meeting.span_at(candidate.start)});
      is_busy = is_busy || obstacles.busy;
      if (obstacles.too_near || obstacles.day_too_full)
        (obstacles.day_too_full ? too_full : too_near).push_back(attendee.person);
    }
    if (is_busy || (too_near.empty() && too_full.empty())) continue;
    const std::string rule = too_full.empty() ? "`buffer` of " + names_of(instance, too_near)
                                              : "`max_per_day` of " + names_of(instance, too_full);
    if (std::optional<std::string> why = too_full.empty() ? std::nullopt : why_too_long(instance, meeting)) return why;
    if (meeting.pinned) return "that would break the " + rule;
    return fmt::format("every start at which its attendees are free breaks a rule; {} would break the {}",
                       moment_text(instance.calendar, candidate.start), rule);
  }
  return std::nullopt;
}

// `allowed` are the starts that the attendees' hours allow.
std::string why_busy(const Instance& instance, const Meeting& meeting, const std::vector<Party>& open,
                     const std::vector<Candidate>& allowed) {
  if (std::optional<std::string> rule = why_ruled_out(instance, meeting, allowed)) return *rule;
  std::vector<PersonId> fewest;
  Slot nearest = 0;
  const int required = meeting.required();
  for (const Candidate& candidate : allowed) {
    std::vector<PersonId> busy;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (is_needed(meeting, meeting.attendees[i], required) && value_at(open[i].offers, candidate.start) == 0)
        busy.push_back(meeting.attendees[i].person);
    }
    if (fewest.empty() || busy.size() < fewest.size()) std::tie(fewest, nearest) = std::pair(busy, candidate.start);
  }
  const std::string who = fmt::format("{} {}", names_of(instance, fewest), is_or_are(fewest.size()));
  if (meeting.pinned) return who + " busy then";
  const std::vector<PersonId> people = smallest_conflict(meeting, open, instance.calendar.slots());
  const std::string from_now = from_now_text(instance);
  if (people.size() == 1)
    return fmt::format("{} is never free for that long {}{}", names_of(instance, people),
                       !instance.calendar.dates ? "at a time that suits them"
                       : meeting.hours          ? "within its `hours` and dates"
                                                : "within their hours and its dates",
                       from_now);
  return fmt::format("{} are never free together for that long{}{}; the nearest is {}, when {}{} busy",
                     names_of(instance, people), meeting.hours ? " within its `hours`" : "", from_now,
                     moment_text(instance.calendar, nearest), std::ssize(fewest) < required ? "only " : "", who);
}

std::string why_no_room(const Instance& instance, const Meeting& meeting) {
  std::vector<std::string> large_enough;
  for (const RoomId room : meeting.rooms) {
    if (instance.rooms[room].capacity >= std::max(1, meeting.headcount()))
      large_enough.push_back(instance.rooms[room].id);
  }
  if (!large_enough.empty())
    return fmt::format("none of its rooms that are large enough is open when its attendees are: {}",
                       listed(large_enough, kMostNames));
  const Room& largest =
      instance.rooms[std::ranges::max(meeting.rooms, {}, [&](RoomId room) { return instance.rooms[room].capacity; })];
  return fmt::format("none of its rooms is large enough for {}: the largest, {}, holds {}",
                     counted(std::max(1, meeting.headcount()), "person", "people"), largest.id, largest.capacity);
}

std::string why_no_candidate(const Instance& instance, const Meeting& meeting) {
  if (meeting.held) return held_text(instance.calendar, *meeting.held);
  if (meeting.waits_for) return waiting_text(instance.calendar, *meeting.waits_for);
  if (!meeting.lapsed_at.empty()) return "its dates lie before the plan's first day";
  const Slot first_open = first_open_slot(instance);
  if (meeting.pinned && meeting.pinned < first_open)
    return "it is pinned to a time that is past, or within the plan's notice";
  if (const std::vector<std::string> names =
          meeting.pinned ? who_has_declined(instance, meeting, *meeting.pinned) : std::vector<std::string>();
      !names.empty())
    return listed(names, kMostNames) + " declined the time that it is pinned to";
  if (meeting.length > instance.calendar.slots()) return "it is longer than the calendar";
  std::vector<Party> open = parties_of(instance, meeting);
  open.resize(meeting.attendees.size());
  if (!find_candidates(open, instance.calendar, meeting.length, meeting.pinned, {}, meeting.seats).empty())
    return why_no_room(instance, meeting);
  if (!meeting.seats.empty() &&
      (meeting.required() == 0 || !find_candidates(open, instance.calendar, meeting.length, meeting.pinned).empty()))
    return fmt::format("it needs {}, and too few of them are free {}", pools_text(instance, meeting),
                       meeting.required() == 0 ? "together within its dates and hours" : "whenever its attendees are");
  std::vector<Party> stated = open;
  for (std::size_t i = 0; i < stated.size(); ++i) {
    std::ranges::copy_if(
        meeting.attendees[i].offers, std::back_inserter(stated[i].offers = {}),
        [&](const Offer& offer) { return offer.value > 0 && instance.calendar.holds(offer.start, meeting.length); });
  }
  const std::vector<Candidate> allowed = find_candidates(stated, instance.calendar, meeting.length, meeting.pinned);
  const std::string pin =
      meeting.pinned ? "it is pinned to " + moment_text(instance.calendar, *meeting.pinned) + ", and " : "";
  return pin + (allowed.empty() ? why_closed(instance, meeting, stated) : why_busy(instance, meeting, open, allowed));
}

using Kind = Obstacles::Clash::Kind;
using Rivals = std::map<std::pair<Kind, MeetingId>, std::vector<std::string>>;

// The meetings in the way of a candidate, each with the people or the room that it has.
Rivals rivals_at(const Instance& instance, const Agendas& agendas, MeetingId id, const Candidate& candidate) {
  const Meeting& meeting = instance.meetings[id];
  Rivals rivals;
  const auto note = [&](const Obstacles& obstacles, const std::string& owner) {
    for (const Obstacles::Clash& clash : obstacles.clashes)
      rivals[{clash.kind, MeetingId(clash.meeting)}].push_back(owner);
  };
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.optional) note(agendas.obstacles(id, attendee, candidate.start), instance.people[attendee.person].id);
  }
  if (!can_fill_pools(meeting,
                      [&](const Attendee& member) { return agendas.obstacles(id, member, candidate.start).none(); })) {
    for (const Attendee& attendee : meeting.attendees) {
      if (attendee.pools != 0)
        note(agendas.obstacles(id, attendee, candidate.start), instance.people[attendee.person].id);
    }
  }
  if (candidate.room != kNoRoom)
    note(agendas.obstacles(id, room_of(meeting, candidate), candidate.start, 0),
         instance.rooms[room_of(meeting, candidate)].id);
  return rivals;
}

std::string rival_text(Kind kind, const std::string& title, const std::string& owners) {
  if (kind == Kind::travel) return fmt::format("{} leaves {} no time to travel", title, owners);
  if (kind == Kind::buffer) return fmt::format("{} is within the `buffer` of {}", title, owners);
  if (kind == Kind::full_day) return fmt::format("{} fills the `max_per_day` of {}", title, owners);
  return fmt::format("{} has {}", title, owners);
}

Utility gain_at(const Instance& instance, const Agendas& agendas, MeetingId id, const Candidate& candidate) {
  const Meeting& meeting = instance.meetings[id];
  Utility gain = candidate.assured + instance.bonus_of(meeting);
  for (const Attendee& attendee : meeting.attendees)
    gain -= attendee.optional
                ? 0
                : added_discomfort(agendas.of(attendee.person), meeting.span_at(candidate.start), id.value);
  return gain;
}

// Takes out the candidates that break an order, and says why if none is left.
std::optional<std::string> why_out_of_order(const Instance& instance, const Orders& orders,
                                            const Placements& placements, MeetingId id,
                                            std::vector<Candidate>& candidates) {
  std::set<OrderId> broken;
  std::erase_if(candidates, [&](const Candidate& candidate) {
    const std::vector<OrderId> here = orders.broken_by(id, candidate.start, placements);
    if (!here.empty()) broken.insert(here.front());
    return !here.empty();
  });
  if (!candidates.empty()) return std::nullopt;
  std::vector<std::string> texts;
  for (const OrderId number : broken) {
    const Order& order = instance.orders[number];
    texts.push_back(fmt::format("{}, which begins on {}", order_text(instance, order, id),
                                moment_text(instance.calendar, *placements[order.other_than(id)].start)));
  }
  return listed(texts, 3) + (instance.meetings[id].pinned
                                 ? "; its pin does not allow that"
                                 : "; that leaves it no start within its own and its attendees' times");
}

// When an occurrence of a series that goes on is due, if the plan's dates do not reach its standing time yet.
std::optional<Seconds> day_beyond_the_plan(const Instance& instance, const Meeting& meeting,
                                           const Placement& placement) {
  if (!meeting.goes_on_until || !placement.standing || meeting.held || meeting.waits_for) return std::nullopt;
  const Calendar& calendar = instance.calendar;
  Recurrence series = *meeting.series;
  series.standing = Cycle(calendar, series.repeat).time_at(*placement.standing);
  const Seconds ends = instance.plan.period(calendar).ends;
  const Seconds midnight = floor_to(series.standing_wall_clock(), kDay) - (calendar.wall_clock_at(ends) - ends);
  return midnight >= ends - kHour && midnight < *meeting.goes_on_until ? std::optional(midnight) : std::nullopt;
}

std::string why_unscheduled(const Instance& instance, const Agendas& agendas, const Orders& orders,
                            const Placements& placements, MeetingId id, Overloads& overloads) {
  const Meeting& meeting = instance.meetings[id];
  std::vector<Candidate> candidates = candidates_of(instance, meeting);
  if (const auto day = candidates.empty() ? day_beyond_the_plan(instance, meeting, placements[id]) : std::nullopt)
    return waiting_text(instance.calendar, *day);
  if (candidates.empty())
    return (meeting.past_order.empty() ? "" : meeting.past_order + ", and then ") + why_no_candidate(instance, meeting);
  if (const std::optional<MeetingId> earlier = orders.awaited_by(id, placements))
    return fmt::format("it follows {}, which has no place", in_quotes(instance.meetings[*earlier].id));
  if (std::optional<std::string> why = why_out_of_order(instance, orders, placements, id, candidates)) return *why;
  Rivals fewest;
  Slot nearest = 0;
  bool is_too_dear = false;
  // A rule is more to the point than a meeting that is simply there.
  const auto distance = [](const Rivals& rivals) {
    return std::pair(rivals.size(), rivals.begin()->first.first == Kind::overlap);
  };
  for (const Candidate& candidate : candidates) {
    Rivals rivals = rivals_at(instance, agendas, id, candidate);
    if (rivals.empty() && gain_at(instance, agendas, id, candidate) >= 0)
      return fmt::format("the negotiation ended without it, though {} is still free",
                         moment_text(instance.calendar, candidate.start));
    is_too_dear = is_too_dear || rivals.empty();
    if (!rivals.empty() && (fewest.empty() || distance(rivals) < distance(fewest)))
      std::tie(fewest, nearest) = std::pair(std::move(rivals), candidate.start);
  }
  if (is_too_dear) return "every free start would cost its attendees' days more than it is worth; give it a bonus";
  std::vector<std::string> clashes;
  for (const auto& [rival, owners] : fewest)
    clashes.push_back(
        rival_text(rival.first, in_quotes(instance.meetings[rival.second].id), listed(owners, kMostNames)));
  const auto has_a_room = [&](const auto& rival) {
    return std::ranges::count(meeting.rooms, rival.second.back(),
                              [&](RoomId room) { return instance.rooms[room].id; }) > 0;
  };
  if (meeting.rooms.size() > 1 && std::ranges::any_of(fewest, has_a_room))
    clashes.emplace_back("no other room is free");
  if (meeting.pinned) {
    const bool against_a_pin = std::ranges::any_of(
        fewest, [&](const auto& rival) { return instance.meetings[rival.first.second].pinned.has_value(); });
    return fmt::format("it is pinned to {}, when {}{}", moment_text(instance.calendar, nearest), listed(clashes, 3),
                       against_a_pin ? "; that is pinned too, so move one of the pins" : "");
  }
  std::vector<PersonId> people;
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.optional) people.push_back(attendee.person);
  }
  const std::optional<std::string> proof = overloads.proof_for(id);
  return fmt::format(
      "every start that suits its attendees{} clashes with another meeting; the nearest is {}, when {}{}{}",
      meeting.after.empty() ? "" : " and its order", moment_text(instance.calendar, nearest), listed(clashes, 3),
      finer_slot_hint(instance, meeting, people), proof ? "; " + *proof : "");
}

}  // namespace

void give_reasons(const Instance& instance, Placements& placements) {
  const Orders orders(instance);
  const Agendas agendas(instance, placements);
  Overloads overloads(instance);
  mark_followers_not_due(orders_before_occurrences(instance), placements);
  for (const MeetingId id : instance.meetings.ids()) {
    Placement& placement = placements[id];
    if (!placement.start && placement.reason.empty())
      placement.reason =
          placement.is_due ? why_unscheduled(instance, agendas, orders, placements, id, overloads) : kNotDue;
  }
  explain_exceptions(instance, agendas, orders, placements);
}

}  // namespace almanac
