#include "launcher/engine/central/draft_schedule.hpp"

#include "common/problem/rules/discomfort.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "launcher/engine/central/greedy.hpp"

namespace almanac {

DraftSchedule::DraftSchedule(const Problem& problem)
    : problem_(problem),
      places_(problem.meetings.size()),
      starts_(problem.meetings.size()),
      chosen_times_(problem.people.size()),
      has_wishes_(problem.has_wishes()) {
  for (const PersonId person : problem.people.ids()) people_.emplace_back(rules_of(problem, person));
  for (const RoomId room : problem.rooms.ids()) rooms_.emplace_back(rules_of(problem, room));
  for (const MeetingId id : problem.meetings.ids())
    std::ranges::stable_sort(
        candidates_.emplace_back(candidates_of(problem, problem.meetings[id], problem_.meetings[id].bonuses)),
        std::greater{}, &Candidate::score);
}

Utility DraftSchedule::discomfort_from(PersonId person, MeetingId id, const Span& span) const {
  return has_wishes_ ? added_discomfort(people_[person], span, id.value) : 0;
}

Utility DraftSchedule::gain_of(MeetingId id, std::uint32_t attendee, Slot start) const {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Attendee& one = meeting.attendees[attendee];
  const Utility gain = value_at(one.offers, start) - discomfort_from(one.person, id, meeting.span_at(start));
  if (one.pools == 0) return gain;
  return gain - problem_.meetings[id].bonuses.cost_of_newcomer(attendee) -
         problem_.people[one.person].days.comfort.cost_of_choosing(chosen_times_[one.person], meeting.length);
}

Utility DraftSchedule::enter(MeetingId id, bool counts) {
  if (!places_[id]) return 0;
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Candidate& candidate = candidates_[id][places_[id]->candidate];
  const Span span = meeting.span_at(candidate.start);
  Utility part = candidate.assured + candidate.bonus;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) continue;
    if (counts) part -= discomfort_from(attendee.person, id, span);
    people_[attendee.person].add(span, id.value);
  }
  for (const std::uint32_t nth : places_[id]->optional) {
    const Attendee& attendee = meeting.attendees[nth];
    if (counts) part += gain_of(id, nth, span.start);
    people_[attendee.person].add(span, id.value);
    chosen_times_[attendee.person] += attendee.pools != 0 ? meeting.length : 0;
  }
  if (candidate.room != kNoRoom) rooms_[room_of(meeting, candidate)].add(span, id.value);
  for (const RoomId room : places_[id]->further_rooms) rooms_[room].add(span, id.value);
  starts_[id].start = span.start;
  return part;
}

Utility DraftSchedule::leave(MeetingId id, bool counts) {
  if (!places_[id]) return 0;
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Candidate& candidate = candidates_[id][places_[id]->candidate];
  const Span span = meeting.span_at(candidate.start);
  Utility part = candidate.assured + candidate.bonus;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) continue;
    people_[attendee.person].remove(span.start, id.value);
    if (counts) part -= discomfort_from(attendee.person, id, span);
  }
  for (const std::uint32_t nth : places_[id]->optional) {
    const Attendee& attendee = meeting.attendees[nth];
    people_[attendee.person].remove(span.start, id.value);
    chosen_times_[attendee.person] -= attendee.pools != 0 ? meeting.length : 0;
    if (counts) part += gain_of(id, nth, span.start);
  }
  if (candidate.room != kNoRoom) rooms_[room_of(meeting, candidate)].remove(span.start, id.value);
  for (const RoomId room : places_[id]->further_rooms) rooms_[room].remove(span.start, id.value);
  starts_[id].start.reset();
  return part;
}

void DraftSchedule::set(MeetingId id, std::optional<Place> place) {
  score_ -= leave(id, true);
  replaced_.emplace_back(id, std::exchange(places_[id], std::move(place)));
  score_ += enter(id, true);
}

void DraftSchedule::commit() {
  replaced_.clear();
  committed_score_ = score_;
}

void DraftSchedule::undo() {
  for (; !replaced_.empty(); replaced_.pop_back()) {
    auto& [id, before] = replaced_.back();
    leave(id, false);
    places_[id] = std::move(before);
    enter(id, false);
  }
  score_ = committed_score_;
}

void DraftSchedule::adopt(const Placements& placements) {
  for (const MeetingId id : problem_.meetings.ids()) set(id, std::nullopt);
  for (const MeetingId id : problem_.meetings.ids()) {
    const Problem::Meeting& meeting = problem_.meetings[id];
    const Placement& placement = placements[id];
    const auto found = std::ranges::find_if(candidates_[id], [&](const Candidate& candidate) {
      return candidate.start == placement.start &&
             (candidate.room == kNoRoom || room_of(meeting, candidate) == placement.room);
    });
    if (found == candidates_[id].end()) continue;
    Place place{static_cast<std::uint32_t>(found - candidates_[id].begin()), {}, placement.further_rooms};
    for (std::uint32_t nth = 0; nth < meeting.attendees.size(); ++nth) {
      if (meeting.attendees[nth].optional && placement.includes(meeting.attendees[nth].person))
        place.optional.push_back(nth);
    }
    set(id, std::move(place));
  }
  commit();
}

Placements DraftSchedule::placements() const {
  Placements placements(places_.size());
  for (const MeetingId id : places_.ids()) {
    if (!places_[id]) continue;
    const Candidate& candidate = candidates_[id][places_[id]->candidate];
    placements[id] = bare_placement(problem_.meetings[id], candidate.start, candidate.room);
    placements[id].further_rooms = places_[id]->further_rooms;
    for (const std::uint32_t nth : places_[id]->optional)
      std::erase(placements[id].absent, problem_.meetings[id].attendees[nth].person);
  }
  return placements;
}

}  // namespace almanac
