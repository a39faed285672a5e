#include "common/compile/apply.hpp"

#include <tuple>

#include "common/explain/notes.hpp"
#include "common/explain/violations.hpp"
#include "common/explain/why.hpp"
#include "common/explain/wording.hpp"
#include "common/problem/panels.hpp"
#include "common/problem/score.hpp"
#include "common/record/invites.hpp"
#include "common/replan/chances.hpp"
#include "common/support/errors.hpp"

namespace almanac {
namespace {

IdVector<MeetingId, Reason> reasons_in(const WholeSchedule& whole, const Timetable& timetable, const Solution& solution,
                                       Offers offers) {
  // The proof counts the time that is open to each of a person's meetings, so it would be false of abridged offers.
  std::optional<Overloads> overloads;
  if (offers == Offers::all) overloads.emplace(whole.instance);
  const auto reason_of = [&](MeetingId id) -> Reason {
    const Timetable::Entry& entry = timetable.entries[id];
    // A series that the negotiation gave no standing time has the one that the timetable finds.
    if (entry.start) return entry.meeting.series ? why_an_exception(whole, id, *entry.meeting.series) : Reason();
    if (!entry.is_due) return {Why::not_due};
    // The whole instance tells more than an event knew, except of agents that stayed away.
    const Dropout dropout = solution.dropouts.empty() ? Dropout::no_free_start : solution.dropouts[id];
    const bool lacked_an_agent = dropout == Dropout::party_missing || dropout == Dropout::event_missing;
    return lacked_an_agent ? reason_for(dropout) : why_left_out(whole, id, overloads ? &*overloads : nullptr);
  };
  IdVector<MeetingId, Reason> reasons;
  for (const MeetingId id : timetable.entries.ids()) reasons.push_back(reason_of(id));
  return reasons;
}

// Such a meeting is pinned with those who were sent it, and has no pools for now. The next run must still know who was
// chosen.
void keep_the_chosen_of_the_held_back(Timetable& timetable, const std::vector<Invite>& invites) {
  for (Timetable::Entry& entry : timetable.entries) {
    if (!entry.start || entry.meeting.held_back.empty() || !entry.chosen.empty()) continue;
    const Invite& invite = *std::ranges::find(invites, invite_key(entry.meeting), invite_key<Invite>);
    std::ranges::copy_if(entry.attendees, std::back_inserter(entry.chosen),
                         [&](PersonId person) { return is_in(timetable.people[person].name, invite.chosen); });
  }
}

Revision apply_to_seated(const Instance& instance, const Problem& problem, const Solution& solution, Offers offers) {
  Schedule schedule = reported_schedule(solution);
  mark_followers_not_due(orders_before_occurrences(problem), schedule.meetings);
  const Placements placements = schedule.meetings;
  const Score score = score_of(problem, placements);
  schedule.welfare = to_real(score.welfare);
  schedule.discomfort = to_real(score.discomfort);
  schedule.score = to_real(score.total());
  schedule.bonus = instance.default_bonus;
  schedule.welfare_as_reported = false;
  if (const auto violations = find_violations(instance, schedule); !violations.empty())
    throw RunError("the schedule breaks a rule, which is a bug in almanac: {}", violations.front());

  const Bookings bookings = Bookings::of(problem, placements);
  for (const MeetingId id : placements.ids()) {
    if (std::string chances = placements[id].is_due ? digest_of_chances(bookings, id) : ""; !chances.empty())
      schedule.passed_over[instance.meetings[id].id] = std::move(chances);
  }
  const WholeSchedule whole(instance, problem, placements);
  Timetable timetable = timetable_of(instance, placements);
  Explanations explanations{
      reasons_in(whole, timetable, solution, offers),
      [&](MeetingId id, const Previous::Entry& old) { return why_not_where_it_was(whole, id, old); },
      [&](MeetingId id, PersonId guest) { return why_absent(instance, whole.agendas, id, placements[id], guest); },
      [&](MeetingId id) { return why_not_dragged(whole, id); }};
  return apply(std::move(timetable), instance.previous, std::move(schedule), std::move(explanations));
}

}  // namespace

Revision apply(const Instance& instance, const Problem& problem, const Solution& solution, Offers offers) {
  if (!follows_choices(instance)) return apply_to_seated(instance, problem, solution, offers);
  Instance seated_instance = instance;
  Problem seated_problem = problem;
  seat_the_chosen(seated_instance, solution.meetings);
  seat_the_chosen(seated_problem, solution.meetings);
  return apply_to_seated(seated_instance, seated_problem, solution, offers);
}

Revision apply(Timetable timetable, const std::optional<Previous>& previous, Schedule schedule,
               Explanations explanations) {
  const Calendar calendar = timetable.calendar;
  for (const MeetingId id : timetable.entries.ids())
    schedule.meetings[id].reason = timetable.entries[id].reason = text_of(explanations.reasons[id], calendar);
  std::vector<MeetingChange> changes;
  if (previous) changes = find_changes(timetable, *previous, explanations);
  for (const MeetingChange& change : changes) schedule.changes.push_back(in_words(change, calendar));
  schedule.revision = revision_after(previous);
  if (calendar.dates) {
    std::tie(schedule.invites, schedule.past_invites) = invites_for(timetable, previous);
    note_reasons(schedule.invites, changes, schedule.revision);
    schedule.notes = notes_on(timetable, explanations);
    keep_the_chosen_of_the_held_back(timetable, schedule.invites);
  }
  Record record = record_of(timetable, schedule);
  return {std::move(record), std::move(changes), std::move(explanations.reasons), std::move(timetable),
          std::move(schedule)};
}

Schedule reported_schedule(const Solution& solution) {
  Schedule schedule{.strategy = solution.strategy,
                    .seed = solution.seed,
                    .privacy = solution.privacy,
                    .welfare = to_real(solution.welfare),
                    .welfare_as_reported = true,
                    .upper_bound = solution.upper_bound,
                    .rounds = solution.rounds,
                    .messages = solution.messages,
                    .cut_short = solution.cut_short,
                    .meetings = solution.meetings,
                    .progress = solution.progress,
                    .learning_curve = solution.learning_curve,
                    .discomfort = to_real(solution.discomfort),
                    .score_bound = solution.score_bound,
                    .net_bound = solution.net_bound};
  if (solution.bonus) schedule.score = to_real(solution.welfare + *solution.bonus - solution.discomfort);
  for (const MeetingId id : solution.dropouts.ids()) {
    Placement& placement = schedule.meetings[id];
    if (!placement.start)
      placement.reason = text_of(placement.is_due ? reason_for(solution.dropouts[id]) : Reason{Why::not_due}, {});
  }
  return schedule;
}

}  // namespace almanac
