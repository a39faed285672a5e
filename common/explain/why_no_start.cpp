#include "common/explain/why.hpp"

#include <numeric>
#include <tuple>

#include <map>
#include "common/explain/missed_hours.hpp"
#include "common/explain/phrases.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/record/declines.hpp"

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

// Whether it is longer than one of somebody's limits, as written or once both are in whole slots.
Reason why_too_long(const Instance& instance, const Meeting& meeting) {
  const Calendar& calendar = instance.calendar;
  for (const Attendee& attendee : meeting.attendees) {
    const Person& person = instance.people[attendee.person];
    const auto limit = limit_below(meeting.length, person.days);
    if (attendee.optional || !limit) continue;
    const bool is_rounded =
        meeting.time_at(0, calendar).ends < calendar.utc(meeting.length) && meeting.length == limit->second + 1;
    return because(is_rounded ? Why::above_daily_limit_in_slots : Why::above_daily_limit,
                   Reason::Length{calendar.duration(meeting.length)}, key_of_limit(limit->first), person.id,
                   Reason::Length{calendar.duration(limit->second)});
  }
  return {};
}

Reason why_closed(const Instance& instance, const Meeting& meeting, const std::vector<Party>& stated) {
  const std::vector<PersonId> people = smallest_conflict(meeting, stated, instance.calendar.slots());
  const std::vector<std::string> names = names_of(instance, people);
  if (!instance.calendar.dates) return because(meeting.pinned ? Why::does_not_suit : Why::offers_nothing, names);
  if (meeting.pinned) return why_outside_hours(instance, people, *meeting.pinned, Why::that_time);
  if (Reason miss = how_hours_miss(instance, meeting, people)) return miss;
  return because(first_open_slot(instance, meeting) > 0 ? Why::never_within_hours_to_come : Why::never_within_hours,
                 names);
}

// The first start that only a buffer or a limit closes, because of the attendees' own events or the meeting's length.
Reason why_ruled_out(const Instance& instance, const Meeting& meeting, const std::vector<Candidate>& allowed) {
  for (const Candidate& candidate : allowed) {
    std::vector<PersonId> too_near;
    std::map<Obstacles::Clash::Kind, std::vector<PersonId>> too_full;
    bool is_busy = false;
    for (const Attendee& attendee : meeting.attendees) {
      const Obstacles obstacles =
          attendee.optional ? Obstacles()
                            : rules_of(instance, attendee.person).obstacles({meeting.span_at(candidate.start)});
      is_busy = is_busy || obstacles.busy;
      if (obstacles.too_near || obstacles.day_too_full)
        (obstacles.day_too_full ? too_full[obstacles.broken_limit] : too_near).push_back(attendee.person);
    }
    if (is_busy || (too_near.empty() && too_full.empty())) continue;
    if (Reason why = too_full.empty() ? Reason() : why_too_long(instance, meeting)) return why;
    const Reason rule = too_full.empty() ? because(Why::buffer_of, names_of(instance, too_near))
                                         : because(Why::daily_limit_of, key_of_limit(too_full.begin()->first),
                                                   names_of(instance, too_full.begin()->second));
    return meeting.pinned ? because(Why::would_break, Why::that_time, rule)
                          : because(Why::every_start_breaks, Reason::Start{candidate.start}, rule);
  }
  return {};
}

// `allowed` are the starts that the attendees' hours allow.
Reason why_busy(const Instance& instance, const Meeting& meeting, const std::vector<Party>& open,
                const std::vector<Candidate>& allowed) {
  if (Reason rule = why_ruled_out(instance, meeting, allowed)) return rule;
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
  if (meeting.pinned) return because(Why::busy_then, names_of(instance, fewest));
  const std::vector<std::string> people =
      names_of(instance, smallest_conflict(meeting, open, instance.calendar.slots()));
  const Why in_hours = meeting.hours ? Why::in_its_hours_and_dates : Why::in_their_hours;
  if (people.size() == 1)
    return because(Why::never_free, people, instance.calendar.dates ? in_hours : Why::at_a_suitable_time,
                   from_now_on(instance, meeting));
  return because(Why::never_free_together, people, meeting.hours ? Why::in_its_hours : Why::none,
                 from_now_on(instance, meeting), Reason::Start{nearest},
                 because(std::ssize(fewest) < required ? Why::only_busy : Why::all_busy, names_of(instance, fewest)));
}

Reason why_no_room(const Instance& instance, const Meeting& meeting) {
  const int headcount = std::max(1, meeting.headcount());
  std::vector<std::string> large_enough;
  for (const RoomId room : meeting.rooms) {
    if (places_in(instance, meeting, room) >= headcount) large_enough.push_back(instance.rooms[room].id);
  }
  if (!large_enough.empty() && !find_candidates(parties_of(instance, meeting), instance.calendar, meeting.length,
                                                meeting.pinned, {}, meeting.seats)
                                    .empty()) {
    std::vector<RoomId> further = possible_rooms(meeting);
    further.erase(further.begin(), further.begin() + std::ssize(meeting.rooms));
    return because(Why::no_further_room, mapped(further, [&](RoomId room) { return instance.rooms[room].id; }));
  }
  if (!large_enough.empty()) return because(Why::no_open_room, large_enough);
  const RoomId largest =
      std::ranges::max(meeting.rooms, {}, [&](RoomId room) { return places_in(instance, meeting, room); });
  const Room& room = instance.rooms[largest];
  return because(Why::no_large_room, headcount - (places_in(instance, meeting, largest) - room.capacity), room.id,
                 room.capacity);
}

// A pool with a seat for each member leaves no choice; the pool of `with_chosen_of` is one. Returns the meeting with
// those members required, so that a reason can name who is in the way. Nothing if the meeting has no such pool.
std::optional<Meeting> with_a_full_pool_required(const Meeting& meeting) {
  for (std::size_t pool = 0; pool < meeting.seats.size(); ++pool) {
    const auto is_a_member = [&](const Attendee& one) { return (one.pools >> pool & 1U) != 0; };
    if (meeting.seats[pool] == 0 || meeting.seats[pool] != std::ranges::count_if(meeting.attendees, is_a_member))
      continue;
    Meeting plainer = meeting;
    plainer.seats[pool] = 0;
    for (Attendee& attendee : plainer.attendees) {
      if (is_a_member(attendee)) std::tie(attendee.optional, attendee.pools) = std::pair(false, 0);
    }
    return plainer;
  }
  return std::nullopt;
}

}  // namespace

Reason why_no_start(const Instance& instance, const Meeting& meeting) {
  if (const std::optional<Meeting> plainer = with_a_full_pool_required(meeting))
    return why_no_start(instance, *plainer);

  if (meeting.held) return held_on(instance.calendar, *meeting.held);
  if (meeting.waits_for) return waiting_for(instance.calendar, *meeting.waits_for);
  if (!meeting.lapsed_at.empty()) return {Why::lapsed};
  if (meeting.pinned && meeting.pinned < first_open_slot(instance, meeting)) return {Why::pin_is_past};
  if (const std::vector<std::string> names =
          meeting.pinned ? who_has_declined(instance, meeting, *meeting.pinned) : std::vector<std::string>();
      !names.empty())
    return because(Why::pin_was_declined, names);
  if (meeting.length > instance.calendar.slots()) return {Why::longer_than_calendar};
  std::vector<Party> open = parties_of(instance, meeting);
  open.resize(meeting.attendees.size());
  if (!find_candidates(open, instance.calendar, meeting.length, meeting.pinned, {}, meeting.seats).empty())
    return why_no_room(instance, meeting);
  if (!meeting.seats.empty() &&
      (meeting.required() == 0 || !find_candidates(open, instance.calendar, meeting.length, meeting.pinned).empty()))
    return because(meeting.required() == 0 ? Why::pools_never_free : Why::pools_never_free_with_attendees,
                   pools_of(instance, meeting));
  std::vector<Party> stated = open;
  for (std::size_t i = 0; i < stated.size(); ++i) {
    std::ranges::copy_if(
        meeting.attendees[i].offers, std::back_inserter(stated[i].offers = {}),
        [&](const Offer& offer) { return offer.value > 0 && instance.calendar.holds(offer.start, meeting.length); });
  }
  const std::vector<Candidate> allowed = find_candidates(stated, instance.calendar, meeting.length, meeting.pinned);
  const Reason why =
      allowed.empty() ? why_closed(instance, meeting, stated) : why_busy(instance, meeting, open, allowed);
  return meeting.pinned ? because(Why::pinned_and, Reason::Start{*meeting.pinned}, why) : why;
}

}  // namespace almanac
