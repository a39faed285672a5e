#include "launcher/engine/central/formulation.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "common/problem/rules/agenda.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/support/lists.hpp"
#include "launcher/engine/central/greedy.hpp"

namespace almanac {

Formulation::Formulation(const Problem& problem)
    : problem_(problem),
      of_person_(problem.people.size()),
      of_room_(problem.rooms.size()),
      of_meeting_(problem.meetings.size()) {
  for (const MeetingId id : problem.meetings.ids()) add_meeting(id, problem.meetings[id].bonuses);
  for (const Order& order : problem.orders) keep_order(order);
  for (const RoomId room : problem.rooms.ids()) {
    forbid_overlap(of_room_[room]);
    if (const OwnerRules rules = rules_of(problem, room); rules.longest_gap() > 0) require_gaps(rules, of_room_[room]);
  }
  for (const PersonId person : problem.people.ids()) {
    forbid_overlap(of_person_[person]);
    if (const OwnerRules rules = rules_of(problem, person); rules.longest_gap() > 0)
      require_gaps(rules, of_person_[person]);
    std::vector<DayRows::Booking> bookings;
    for (const int column : of_person_[person]) bookings.push_back({column, columns_[column].span.slots()});
    days_.add_person(rules_of(problem, person), bookings);
    add_chosen_time(person);
    forbid_choosing_twice(person);
  }
  std::vector<BinaryProgram::Row>& rows = program_.rows;
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
}

int Formulation::add_column(const Column& column, Utility gain) {
  columns_.push_back(column);
  program_.gains.push_back(to_real(gain + column.bonus));
  return static_cast<int>(columns_.size()) - 1;
}

void Formulation::add_meeting(MeetingId id, const Bonuses& bonuses) {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const std::vector<Candidate> candidates = candidates_of(problem_, meeting, bonuses);
  if (candidates.empty()) return;
  simple_bound_ += std::ranges::max(candidates, {}, &Candidate::utility).utility;
  BinaryProgram::Row once;
  for (const Candidate& candidate : candidates) {
    const int column = add_column({id, meeting.span_at(candidate.start), candidate.room, std::nullopt, candidate.bonus},
                                  candidate.assured);
    once.columns.push_back(column);
    if (candidate.room != kNoRoom) of_room_[room_of(meeting, candidate)].push_back(column);
    for (const Attendee& attendee : meeting.attendees) {
      if (!attendee.optional) of_person_[attendee.person].push_back(column);
    }
  }
  for (auto first = candidates.begin(); first != candidates.end();) {
    const auto end = std::ranges::upper_bound(candidates, first->start, {}, &Candidate::start);
    add_guests(id, {first, end}, once.columns[first - candidates.begin()]);
    if (!meeting.seats.empty()) add_members(id, {first, end}, once.columns[first - candidates.begin()], bonuses);
    add_further_rooms(id, {first, end}, once.columns[first - candidates.begin()]);
    first = end;
  }
  of_meeting_[id] = once.columns;
  program_.rows.push_back(std::move(once));
}

// A guest comes only to a start that was chosen, and no more come than its room seats.
void Formulation::add_guests(MeetingId id, std::span<const Candidate> at_one_start, int first_column) {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Slot start = at_one_start.front().start;
  const auto limit = [&](const Columns& guests, int most) {
    BinaryProgram::Row row{guests, std::vector<double>(guests.size(), 1), 0};
    for (int i = 0; i < std::ssize(at_one_start); ++i) {
      row.columns.push_back(first_column + i);
      row.weights.push_back(-std::min(most, at_one_start[i].seats));
    }
    program_.rows.push_back(std::move(row));
  };
  Columns guests;
  for (const Attendee& attendee : meeting.attendees) {
    const Preference value = attendee.is_guest() ? open_value(problem_, meeting, attendee, start) : 0;
    if (value == 0) continue;
    guests.push_back(add_column({id, meeting.span_at(start), kNoRoom, attendee.person}, value));
    of_person_[attendee.person].push_back(guests.back());
    limit({guests.back()}, 1);
  }
  if (std::ssize(guests) > at_one_start.front().seats) limit(guests, static_cast<int>(guests.size()));
}

// As many members come to a chosen start as there are seats, and each set of pools has enough of its own. By Hall's
// theorem, they can then be seated.
void Formulation::add_members(MeetingId id, std::span<const Candidate> at_one_start, int first_column,
                              const Bonuses& bonuses) {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Slot start = at_one_start.front().start;
  // With `sign` 1, at most that many of the members come; with -1, at least.
  const auto bound = [&](const Columns& members, int count, double sign) {
    BinaryProgram::Row row{members, std::vector<double>(members.size(), sign), 0};
    for (int i = 0; i < std::ssize(at_one_start); ++i) row.columns.push_back(first_column + i);
    row.weights.resize(row.columns.size(), -sign * count);
    program_.rows.push_back(std::move(row));
  };
  std::vector<Columns> in_some_of(std::size_t{1} << meeting.seats.size());
  for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
    const Attendee& member = meeting.attendees[party];
    const Preference value = member.pools != 0 ? open_value(problem_, meeting, member, start) : 0;
    if (value == 0) continue;
    const int column =
        add_column({id, meeting.span_at(start), kNoRoom, member.person, -bonuses.cost_of_newcomer(party), true}, value);
    of_person_[member.person].push_back(column);
    bound({column}, 1, 1);
    for (unsigned pools = 1; pools < in_some_of.size(); ++pools) {
      if ((pools & member.pools) != 0) in_some_of[pools].push_back(column);
    }
  }
  for (unsigned pools = 1; pools < in_some_of.size(); ++pools)
    bound(in_some_of[pools], seats_in(meeting.seats, pools), -1);
  bound(in_some_of.back(), seats_in(meeting.seats), 1);
}

// Each further office gives exactly one room to a start that was chosen.
void Formulation::add_further_rooms(MeetingId id, std::span<const Candidate> at_one_start, int first_column) {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Span span = meeting.span_at(at_one_start.front().start);
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) {
    BinaryProgram::Row row{.limit = 0};
    for (const RoomId room : rooms) {
      if (rules_of(problem_, room).is_open({span}))
        of_room_[room].push_back(
            row.columns.emplace_back(add_column({.meeting = id, .span = span, .further_room = room}, 0)));
    }
    row.weights.assign(row.columns.size(), 1);
    for (int i = 0; i < std::ssize(at_one_start); ++i) row.columns.push_back(first_column + i);
    row.weights.resize(row.columns.size(), -1);
    program_.rows.push_back(row);
    for (double& weight : row.weights) weight = -weight;
    program_.rows.push_back(std::move(row));
  }
}

void Formulation::add_chosen_time(PersonId person) {
  std::vector<DayRows::Booking> bookings;
  std::set<MeetingId> meetings;
  Slot most = 0;
  for (const int column : of_person_[person]) {
    if (!columns_[column].is_chosen) continue;
    bookings.push_back({column, columns_[column].span.slots()});
    if (meetings.insert(columns_[column].meeting).second) most += bookings.back().slots.size();
  }
  days_.add_chosen_time(problem_.people[person].days.comfort, bookings, std::min(most, problem_.calendar.slots()));
}

void Formulation::forbid_choosing_twice(PersonId person) {
  for (const auto& [one, other] : problem_.people[person].days.exclusions) {
    Columns both;
    for (const int column : of_person_[person]) {
      if (columns_[column].span.panel == one || columns_[column].span.panel == other) both.push_back(column);
    }
    if (both.size() > 1) program_.rows.push_back({std::move(both)});
  }
}

// If the later meeting has begun by some start, the earlier one has ended long enough before; and if it begins then or
// later, the earlier one has not ended too long before. The first also asks that the earlier one has a place.
void Formulation::keep_order(const Order& order) {
  const auto add_row = [&](auto&& counts_later, auto&& counts_earlier) {
    BinaryProgram::Row row{.limit = 0};
    for (const int column : of_meeting_[order.later]) {
      if (counts_later(columns_[column].span.start)) row.columns.push_back(column);
    }
    row.weights.assign(row.columns.size(), 1);
    for (const int column : of_meeting_[order.earlier]) {
      if (counts_earlier(columns_[column].span.end)) row.columns.push_back(column);
    }
    row.weights.resize(row.columns.size(), -1);
    program_.rows.push_back(std::move(row));
  };
  Slot last = -1;
  for (const int column : of_meeting_[order.later]) {
    const Slot slot = columns_[column].span.start;
    if (std::exchange(last, slot) == slot) continue;
    add_row([&](Slot start) { return start <= slot; }, [&](Slot end) { return end + order.gap.least <= slot; });
    if (order.gap.most)
      add_row([&](Slot start) { return start >= slot; }, [&](Slot end) { return end + *order.gap.most >= slot; });
  }
}

// Clique constraints: at most one of the columns that cover a slot. A slot is skipped if the next one's row would
// contain its own, or if only one meeting covers it.
void Formulation::forbid_overlap(Columns columns) {
  std::ranges::stable_sort(columns, {}, [&](int column) { return columns_[column].span.start; });
  Columns covering;
  const auto add_row = [&] {
    const auto differs = [&](int column) { return columns_[column].meeting != columns_[covering.front()].meeting; };
    if (std::ranges::none_of(covering, differs)) return;
    std::ranges::sort(program_.rows.emplace_back(BinaryProgram::Row{covering}).columns);
  };
  Slot first_end = INT32_MAX;
  for (const int column : columns) {
    const Span& span = columns_[column].span;
    if (first_end <= span.start) {
      add_row();
      std::erase_if(covering, [&](int other) { return columns_[other].span.end <= span.start; });
      first_end = INT32_MAX;
      for (const int other : covering) first_end = std::min(first_end, columns_[other].span.end);
    }
    covering.push_back(column);
    first_end = std::min(first_end, span.end);
  }
  add_row();
}

// A start excludes all the starts of another meeting that it clashes with, of which only one can be chosen anyway.
void Formulation::require_gaps(const OwnerRules& rules, const Columns& columns) {
  Agenda agenda(rules);
  for (const int column : columns) agenda.append(columns_[column].span, column);
  agenda.sort();
  for (const int column : columns) {
    const Column& mine = columns_[column];
    std::map<MeetingId, Columns> rivals;
    agenda.for_each_clash(mine.span, [&](const Agenda::Booking& entry) {
      const Column& other = columns_[entry.meeting];
      if (other.meeting <= mine.meeting || rules.gap(mine.span.location, other.span.location) == 0) return;
      rivals[other.meeting].push_back(static_cast<int>(entry.meeting));
    });
    for (auto& [meeting, row] : rivals) {
      row.push_back(column);
      std::ranges::sort(row);
      program_.rows.push_back({std::move(row)});
    }
  }
}

std::optional<BinaryProgram> Formulation::with_objective(Objective objective) const {
  std::vector<double> gains = program_.gains;
  for (std::size_t number = 0; number < columns_.size(); ++number) {
    const Column& column = columns_[number];
    const Utility counted = objective == Objective::score && !column.guest && !column.further_room
                                ? problem_.meetings[column.meeting].bonuses.stated
                                : 0;
    gains[number] -= to_real(column.bonus - counted);
  }
  if (objective == Objective::welfare) std::ranges::fill(std::span(gains).subspan(columns_.size()), 0);
  return gains == program_.gains ? std::nullopt : std::optional(BinaryProgram{std::move(gains), program_.rows});
}

std::vector<char> Formulation::encode(const Placements& placements) const {
  std::vector<char> chosen;
  for (const Column& column : columns_) {
    const Placement& placement = placements[column.meeting];
    const bool in_room =
        column.room == kNoRoom || placement.room == room_of(problem_.meetings[column.meeting], {.room = column.room});
    chosen.push_back(static_cast<char>(placement.start == column.span.start && in_room &&
                                       (!column.further_room || is_in(*column.further_room, placement.further_rooms)) &&
                                       (!column.guest || placement.includes(*column.guest))));
  }
  days_.complete(chosen);
  return chosen;
}

Placements Formulation::decode(const std::vector<char>& chosen) const {
  Placements placements(problem_.meetings.size());
  for (std::size_t number = 0; number < columns_.size(); ++number) {
    const Column& column = columns_[number];
    if (chosen[number] == 0) continue;
    if (column.guest) {  // These come after their meeting's candidates.
      std::erase(placements[column.meeting].absent, *column.guest);
    } else if (column.further_room) {
      placements[column.meeting].further_rooms.push_back(*column.further_room);
      std::ranges::sort(placements[column.meeting].further_rooms);
    } else {
      placements[column.meeting] = bare_placement(problem_.meetings[column.meeting], column.span.start, column.room);
    }
  }
  return placements;
}

}  // namespace almanac
