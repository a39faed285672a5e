#include "common/compile/steering.hpp"

#include "common/compile/series.hpp"
#include "common/support/lists.hpp"

#include "common/support/limits.hpp"

#include <set>
#include "common/compile/edits.hpp"
#include "common/compile/series_zones.hpp"
#include "common/compile/turns.hpp"
#include "common/model/occurrences.hpp"
#include "common/problem/panels.hpp"
#include "common/support/errors.hpp"

namespace almanac {
namespace {

constexpr Utility kMovesWorthAPin = 32;

constexpr Utility kMovesWorthAPriority = 2;
// For each attendee, beside a normal meeting's preference of 0.3. A day's distance then weighs as much as avoided
// hours.
constexpr double kNearness = 0.8;

// The most that each meeting's place can matter to its attendees' wishes.
IdVector<MeetingId, double> wishes_at_stake(const Instance& instance) {
  IdVector<MeetingId, double> stakes(instance.meetings.size());
  IdVector<PersonId, Slot> choosable(instance.people.size());
  for (const Meeting& meeting : instance.meetings) {
    for (const Attendee& attendee : meeting.attendees)
      choosable[attendee.person] =
          std::min(limits::kSlots, choosable[attendee.person] + (attendee.pools != 0 ? meeting.length : 0));
  }
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    for (const Attendee& attendee : meeting.attendees) {
      const WorkingDays& days = instance.people[attendee.person].days;
      double most = 0;
      for (const SlotRange& day : days.workdays) {
        const auto touched = static_cast<double>(days.touched_by({day.end - 1, day.end - 1 + meeting.length}).size());
        most = std::max(most, touched * days.most_at_stake(day, meeting.length));
      }
      stakes[id] += most;
      if (attendee.pools != 0)
        stakes[id] +=
            to_real(days.comfort.cost_of_choosing(choosable[attendee.person] - meeting.length, meeting.length));
    }
  }
  return stakes;
}

// More than any meeting can gain by a move: by preference, which is at most 1 for each attendee, and by wishes, both
// where it leaves and where it arrives.
Utility default_move_cost(const Instance& instance, const IdVector<MeetingId, double>& wishes) {
  constexpr double kDearestMove = 3000;  // So that all of a meeting's bonuses together stay below kMostBonus.
  double most = 4;
  for (const MeetingId id : instance.meetings.ids())
    most = std::max(most, 4 * static_cast<double>(instance.meetings[id].attendees.size()) + std::ceil(2 * wishes[id]));
  return to_utility(std::min(most, kDearestMove));
}

// What a meeting with that bonus can be worth at most, in a re-plan.
double most_worth(Utility bonus, Utility move) { return to_real(bonus + (kMovesWorthAPlace + 2) * move); }

Utility pin_bonus(const Instance& instance, Utility move) {
  double others = 0;
  double pins = 1;
  for (const Meeting& meeting : instance.meetings) {
    if (const Utility bonus = instance.bonus_of(meeting); bonus > 0) others += most_worth(bonus, move);
    pins += meeting.pinned || meeting.moves == Moves::never ? 1 : 0;
  }
  return kMovesWorthAPin * move + to_utility(std::min({others, to_real(kMostBonus) / 2, limits::kBonusInAll / pins}));
}

// The room's position in `parties_of(meeting)`.
int party_of_room(const Instance& instance, const Meeting& meeting, const std::string& room) {
  const auto found = std::ranges::find(meeting.rooms, room, [&](RoomId id) { return instance.rooms[id].id; });
  if (found == meeting.rooms.end()) return kNoRoom;
  return static_cast<int>(std::ssize(meeting.attendees) + (found - meeting.rooms.begin()));
}

// For each series of the previous schedule, an occurrence with its usual room and people.
std::map<std::string, const Previous::Entry*> usual_places(const Previous& previous) {
  const auto entries = previous.by_id();
  std::map<std::string, std::vector<const Previous::Entry*>> placed;
  for (const Previous::Identity& identity : previous.identities) {
    const auto entry = identity.series ? entries.find(identity.id) : entries.end();
    if (entry != entries.end() && entry->second->start) placed[identity.series->id].push_back(entry->second);
  }
  std::map<std::string, const Previous::Entry*> usual;
  for (const auto& [series, places] : placed)
    usual[series] = commonest(places, [](const Previous::Entry* place) {
      return std::tuple(place->room.empty(), place->chosen.empty(), place->room, place->chosen);
    });
  return usual;
}

std::map<std::string, Priority> previous_priorities(const Instance& instance) {
  std::map<std::string, Priority> priorities;
  for (const Previous::Identity& identity :
       instance.previous ? std::span(instance.previous->identities) : std::span<const Previous::Identity>()) {
    if (identity.priority) priorities[identity.id] = *identity.priority;
  }
  return priorities;
}

bool is_raised(const Meeting& meeting, const std::map<std::string, Priority>& before) {
  return before.contains(meeting.id) && meeting.priority > before.at(meeting.id);
}

// Whether a meeting that was left out before may push others aside now.
bool insists(const Meeting& meeting, const std::map<std::string, Priority>& before) {
  return meeting.priority == Priority::must || is_raised(meeting, before);
}

// In tidying, the cost of a move is only for the meetings that are tidied.
std::optional<double> cost_of_any_move(const Instance& instance) {
  return instance.tidies ? std::nullopt : instance.move_cost;
}

// Whether it is of a series that is pinned to another time than it had.
bool is_pinned_anew(const Meeting& meeting, const std::map<std::string, Recurrence>& before) {
  const auto old = meeting.series && meeting.series->standing ? before.find(meeting.series->id) : before.end();
  return old != before.end() &&
         (old->second.standing != meeting.series->standing || old->second.repeat.zone != meeting.series->repeat.zone);
}

// The positions of those members of its pools.
std::vector<std::size_t> parties_named(const Instance& instance, const Meeting& meeting,
                                       const std::vector<std::string>& names) {
  std::vector<std::size_t> parties;
  for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
    const Attendee& attendee = meeting.attendees[party];
    if (attendee.pools != 0 && is_in(instance.people[attendee.person].id, names)) parties.push_back(party);
  }
  return parties;
}

// `pin` is what a pin is worth, and `stake` the most that the meeting's place can matter to wishes.
ReplanBonuses replan_bonuses_of(const Instance& instance, const Meeting& meeting, Utility move, Utility pin,
                                double stake, bool has_series) {
  const Utility stated = instance.bonus_of(meeting);
  const Utility own = stated + (meeting.pinned ? pin : 0);
  // An occurrence holds to its standing time as a meeting does to its previous start, and gives way as that would.
  const std::optional<double> cost = cost_of_any_move(instance);
  const bool moves_for_a_gain = cost && !meeting.series;
  const Utility usual = moves_for_a_gain ? to_utility(*cost) : move;
  const Utility for_staying = meeting.moves == Moves::never && !meeting.pinned ? pin : usual;
  const Utility for_a_place = own + (!cost || has_series ? kMovesWorthAPlace * move : 0);
  const Utility near = std::min(move / 16, to_utility(kNearness) * std::max(1, meeting.headcount()));
  // One that was left out before may push nobody aside, but no wish keeps it from a free start.
  const Utility humble = std::min(stated, to_utility(std::min(stake + 1, to_real(move) / 2)));
  return {for_staying, for_a_place, meeting.pinned || cost ? own : humble, moves_for_a_gain ? 0 : near};
}

IdVector<MeetingId, Bonuses> bonuses_of(const Instance& instance, const IdVector<MeetingId, double>& wishes,
                                        Utility move) {
  if (!instance.steering.empty()) return instance.steering;
  const Utility pin = pin_bonus(instance, move);

  const std::map<std::string, Priority> priorities = previous_priorities(instance);
  const bool replans = instance.previous && instance.previous->keeps_places;
  const Previous none;
  const Previous& kept = replans ? *instance.previous : none;
  auto before = kept.by_id();
  const bool has_series = instance.has_series();
  const auto usual = usual_places(kept);
  const std::map<std::string, Recurrence> series_before = previous_series(instance);
  IdVector<MeetingId, Bonuses> all;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    Bonuses& bonuses = all.emplace_back();
    const ReplanBonuses replan = replan_bonuses_of(instance, meeting, move, pin, wishes[id], has_series);
    bonuses.stated = instance.bonus_of(meeting);
    bonuses.for_a_place = replans || has_series ? replan.for_a_place : bonuses.stated + (meeting.pinned ? pin : 0);

    const Previous::Entry* old = before[meeting.id];
    const auto keep_company_of = [&](const Previous::Entry& place) {
      bonuses.previous_room = party_of_room(instance, meeting, place.room);
      bonuses.previous_chosen = parties_named(instance, meeting, place.chosen);
    };
    if (meeting.series) bonuses.for_staying = move;
    bonuses.slots_per_day = instance.calendar.slots_per_day;
    // A new occurrence that cannot be at its standing time stays near it, and so does a new standing time.
    if (replans && meeting.series && series_before.contains(meeting.series->id))
      bonuses.for_nearness = replan.for_nearness;
    if (meeting.series && usual.contains(meeting.series->id)) keep_company_of(*usual.at(meeting.series->id));

    if (old != nullptr && !old->start && !insists(meeting, priorities)) {
      bonuses.for_a_place = replan.if_left_out;
      continue;
    }
    if (old == nullptr || !old->start) continue;
    if (meeting.begun || !is_pinned_anew(meeting, series_before)) bonuses.previous = old->start;
    keep_company_of(*old);
    bonuses.for_staying = replan.for_staying;
    bonuses.for_nearness = instance.calendar.holds(*old->start, 1) ? replan.for_nearness : 0;
  }
  return all;
}

// Ascending.
std::vector<RoomId> further_rooms_at(const Previous::Entry& place, const Meeting& meeting, const Instance& instance) {
  std::vector<RoomId> found;
  for (const std::vector<RoomId>& rooms : meeting.further_rooms)
    std::ranges::copy_if(rooms, std::back_inserter(found),
                         [&](RoomId room) { return is_in(instance.rooms[room].id, place.further_rooms); });
  std::ranges::sort(found);
  return found;
}

// A new occurrence would have the rooms of the others.
void note_previous_further_rooms(const Instance& instance, Problem& problem) {
  const auto usual = usual_places(*instance.previous);
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    std::vector<RoomId>& rooms = problem.meetings[id].previous_further_rooms = problem.previous[id].further_rooms;
    if (rooms.empty() && meeting.series && usual.contains(meeting.series->id))
      rooms = further_rooms_at(*usual.at(meeting.series->id), meeting, instance);
  }
}

Placements previous_placements(const Instance& instance) {
  const auto before = instance.previous->by_id();
  Placements placements(instance.meetings.size());
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const auto old = before.find(meeting.id);
    if (old == before.end()) continue;
    placements[id].start = old->second->start;
    placements[id].further_rooms = further_rooms_at(*old->second, meeting, instance);
    for (const RoomId room : meeting.rooms) {
      if (instance.rooms[room].id == old->second->room) placements[id].room = room;
    }
    for (const Attendee& attendee : meeting.attendees) {
      if ((attendee.optional || most_absentees(meeting) > 0) &&
          !old->second->includes(instance.people[attendee.person].id, attendee.pools != 0))
        placements[id].absent.push_back(attendee.person);
    }
    std::ranges::sort(placements[id].absent);
  }
  return placements;
}

// The past holds the neighbour of a series' first occurrence that is to come.
void note_occurrences_held_before(const Instance& instance, Problem& problem) {
  const Calendar& calendar = instance.calendar;
  std::map<InviteKey, Seconds> held;  // By the period that follows.
  for (const Invite& invite : instance.sent()) {
    if (invite.series && !invite.cancelled && invite.time.begins < calendar.utc(0))
      held[{invite.uid, invite.series->repeat.end_of(*invite.series->period)}] = invite.time.begins;
  }
  for (const MeetingId id : instance.meetings.ids()) {
    if (const auto found = held.find(invite_key(instance.meetings[id])); found != held.end())
      problem.meetings[id].held_before = static_cast<Slot>((found->second - calendar.utc(0)) / calendar.duration(1));
  }
}

// What a re-plan must know of how each meeting stood in the previous schedule.
void compare_with_previous(const Instance& instance, Problem& problem) {
  const Previous& previous = *instance.previous;
  const auto places = previous.by_id();
  const std::map<std::string, Priority> priorities = previous_priorities(instance);
  std::map<std::string_view, const MeetingMarks*> marks;
  for (const Previous::Identity& identity : previous.identities) marks[identity.id] = &identity.marks;
  std::map<std::string_view, Seconds> lengths;
  std::set<std::string_view> placed_by_hand;
  for (const Invite& invite : previous.invites) {
    lengths[invite.id] = invite.time.ends - invite.time.begins;
    if (invite.is_placed_by_hand) placed_by_hand.insert(invite.id);
  }
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& stated = instance.meetings[id];
    Problem::Meeting& meeting = problem.meetings[id];
    const auto place = places.find(stated.id);
    if (place == places.end()) continue;
    meeting.was_left_out = !place->second->start && !is_raised(stated, priorities);
    meeting.passed_over = place->second->passed_over;
    if (!meeting.with_chosen_of.empty()) seat_people(meeting, chosen_elsewhere(problem, id, problem.previous));
    if (placed_by_hand.contains(stated.id)) meeting.moves = std::min(meeting.moves, Moves::if_needed);
    meeting.is_edited = (marks[stated.id] != nullptr && *marks[stated.id] != stated.marks) ||
                        lengths[stated.id] != stated.minutes * kMinute;
  }
}

}  // namespace

void set_default_bonus(Instance& instance, std::optional<double> bonus) {
  double all = 0;
  for (const Meeting& meeting : instance.meetings) {
    const double own = meeting.bonus ? to_real(*meeting.bonus) : bonus.value_or(0) * meeting.required();
    if (own < 0 || own > limits::kBonus || (all += own) > limits::kBonusInAll) {
      throw InputError(
          "--bonus: with {}, a bonus would be outside 0 to {:.0f}, or all together above {:.0f}. Give a smaller one.",
          bonus.value_or(0), limits::kBonus, limits::kBonusInAll);
    }
  }
  instance.default_bonus = bonus;
}

void set_bonuses_by_priority(Instance& instance) {
  const Utility move = default_move_cost(instance, wishes_at_stake(instance));
  const auto meetings = static_cast<double>(instance.meetings.size() + 1);
  const Utility step =
      std::min(kMovesWorthAPriority * move, to_utility(std::floor(limits::kBonusInAll / 8 / meetings)));
  double others = to_real(4 * step);
  double musts = 1;
  for (Meeting& meeting : instance.meetings) {
    meeting.bonus = step * (1 + static_cast<Utility>(*meeting.priority));
    meeting.priority == Priority::must ? ++musts : others += most_worth(*meeting.bonus, move);
  }
  for (Meeting& meeting : instance.meetings) {
    if (meeting.priority == Priority::must)
      meeting.bonus = to_utility(std::floor(std::min({others, limits::kBonus, limits::kBonusInAll / 2 / musts})));
  }
}

Problem steered_problem_of(const Instance& instance) {
  Problem problem = problem_of(instance);
  const IdVector<MeetingId, double> wishes = wishes_at_stake(instance);
  problem.move = default_move_cost(instance, wishes);
  problem.has_incumbents = instance.previous || !instance.steering.empty();
  const bool keeps_places = instance.previous && instance.previous->keeps_places;
  if (keeps_places) {
    problem.previous = previous_placements(instance);
    problem.opens_all = cost_of_any_move(instance) || !instance.steering.empty();
    problem.tidies = instance.tidies;
    if (instance.tidies && instance.move_cost) problem.tidying_cost = to_utility(*instance.move_cost);
  }
  IdVector<MeetingId, Bonuses> bonuses = bonuses_of(instance, wishes, problem.move);
  const std::map<std::string, Recurrence> before = previous_series(instance);
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& stated = instance.meetings[id];
    Problem::Meeting& meeting = problem.meetings[id];
    meeting.bonuses = std::move(bonuses[id]);
    meeting.rank += static_cast<int>(stated.priority.value_or(Priority::low));
    meeting.is_a_must = stated.priority == Priority::must;
    meeting.moves = stated.moves;
    meeting.begun = stated.begun;
    meeting.held = stated.held.has_value();
    const Interval dates = dates_of(instance, stated);
    const Slot previous = meeting.bonuses.previous.value_or(-1);
    meeting.had_a_place_in_its_dates = instance.calendar.holds(previous, 1) &&
                                       instance.calendar.utc(previous) >= dates.begins &&
                                       instance.calendar.utc(previous) < dates.ends;
    if (!stated.series || !stated.series->period) continue;
    meeting.due = due_starts(instance, stated);
    if (keeps_places && before.contains(stated.series->id))
      meeting.previous_standing = previous_standing_of(*stated.series, before.at(stated.series->id), instance.calendar);
  }
  give_turns(instance, problem);
  if (!keeps_places) return problem;
  compare_with_previous(instance, problem);
  note_occurrences_held_before(instance, problem);
  note_previous_further_rooms(instance, problem);
  grant_drags(instance, problem);
  return problem;
}

IdVector<MeetingId, ReplanBonuses> replan_bonuses_of(const Instance& instance) {
  const IdVector<MeetingId, double> wishes = wishes_at_stake(instance);
  const Utility move = default_move_cost(instance, wishes);
  const Utility pin = pin_bonus(instance, move);
  const bool has_series = instance.has_series();
  IdVector<MeetingId, ReplanBonuses> all;
  for (const MeetingId id : instance.meetings.ids()) {
    ReplanBonuses& bonuses =
        all.emplace_back(replan_bonuses_of(instance, instance.meetings[id], move, pin, wishes[id], has_series));
    if (insists(instance.meetings[id], {})) bonuses.if_left_out = bonuses.for_a_place;
  }
  return all;
}

}  // namespace almanac
