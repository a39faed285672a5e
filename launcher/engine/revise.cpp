#include "launcher/engine/revise.hpp"

#include "common/compile/layout/layout.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/replan/replan.hpp"
#include "common/team/unicode.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

// The rows in an order are compiled in full, since their first gaps are worked out from all their starts.
Abridgement to_sent_starts(const Team& team, const Record& record) {
  Abridgement abridgement;
  for (const Invite& invite : record.invites) {
    if (!invite.cancelled) abridgement[invite.title].insert(invite.time.begins);
  }
  std::set<std::string> leading;
  for (const Team::Request& request : team.meetings) {
    for (const std::string& name : request.after) leading.insert(folded(name));
  }
  for (const Team::Request& request : team.meetings) {
    const std::string title = folded(request.title);
    const auto named = leading.lower_bound(title);  // Perhaps with a number after it.
    if (!request.after.empty() || (named != leading.end() && named->starts_with(title)) ||
        leading.contains(folded(request.id)))
      abridgement.erase(request.title);
  }
  return abridgement;
}

// Takes out the rows whose other starts matter after all: for a place, or for the reason why an occurrence is not at
// its standing time. Returns whether there were any.
bool complete_the_unsettled(const Compiled& compiled, const Outset& outset, Abridgement& abridgement) {
  const Instance& instance = compiled.instance;
  const std::size_t before = abridgement.size();
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const Placement& place = outset.kept[id];
    const bool lacks_a_place = !place.start && place.is_due && !meeting.held;
    const bool is_an_exception =
        place.start && meeting.series && !meeting.begun &&
        Cycle(instance.calendar, meeting.series->repeat).position_of(*place.start) != place.standing;
    if (lacks_a_place || is_an_exception || meeting.drag) abridgement.erase(meeting.title);
  }
  return abridgement.size() < before;
}

// Whether it has had to take a new time without someone who is required, which is only a last resort.
bool goes_without_someone(const Problem& problem, MeetingId id, const Placement& place) {
  const Problem::Meeting& meeting = problem.meetings[id];
  bool is_at_home = place.start == problem.previous_start(id);
  if (meeting.previous_standing) {
    const Cycle cycle(problem.calendar, meeting.series->repeat);
    is_at_home = is_at_home || cycle.position_of(*place.start) == cycle.position_of(*meeting.previous_standing);
  }
  return !is_at_home && std::ranges::any_of(meeting.attendees, [&](const Attendee& one) {
    return !one.optional && !place.includes(one.person);
  });
}

// The meetings that may push others aside, and that lack a place or a person.
std::set<MeetingId> unsatisfied_claimants(const Problem& problem, const Outset& outset, const Solution& solution) {
  std::set<MeetingId> claimants = outset.open;
  for (const MeetingId id : problem.meetings.ids()) {
    if (outset.kept[id].start) claimants.insert(id);
  }
  std::erase_if(claimants, [&](MeetingId id) {
    const Placement& place = solution.meetings[id];
    return place.start ? !goes_without_someone(problem, id, place) : !place.is_due || problem.meetings[id].held;
  });
  return claimants;
}

// Whether it could have no place even if all others made way, as when one of its two people is on holiday.
bool is_hopeless(const Problem& problem, const Problem::Meeting& meeting) {
  return most_absentees(meeting) == 0 && candidates_of(problem, meeting).empty() &&
         std::ranges::none_of(meeting.attendees, [](const Attendee& one) { return one.unwarned_at.has_value(); });
}

// Calendars are read once, however often the team is compiled.
BusyTime remembering(const BusyTime& busy_time) {
  return [&busy_time,
          answers = std::make_shared<std::vector<std::optional<CalendarContents>>>()](const CalendarQuery& query) {
    if (answers->empty()) *answers = busy_time(query);
    return *answers;
  };
}

}  // namespace

Revised revise_with_instance(const Team& team, const std::optional<Record>& record, const BusyTime& busy_time,
                             Seconds now, const RunRequest& request, const Environment& environment,
                             const CompileOptions& options) {
  const BusyTime calendars = remembering(busy_time);
  CompileOptions present = options;  // Notices are given once.
  // Who is chosen may change which meetings must move, and only a negotiation shows that.
  const bool depends_on_who_is_chosen = std::ranges::any_of(
      team.meetings, [](const Team::Request& row) { return !row.with_chosen_of.empty() || row.takes_turns; });
  const bool keeps_to_the_record = !depends_on_who_is_chosen && record && options.keeps_places && !options.places &&
                                   !options.move_cost && !options.tidies;
  for (Abridgement abridgement = keeps_to_the_record ? to_sent_starts(team, *record) : Abridgement();
       !abridgement.empty();) {
    Compiled compiled = compile(instance_of(team, Occasion::of(now, record), abridgement), record, calendars, present);
    present.notice = present.notice_of_the_past = ignore_notice;
    if (compiled.problem.previous.empty()) break;
    const Outset outset = outset_of(compiled.problem);
    if (complete_the_unsettled(compiled, outset, abridgement)) continue;
    const Solution solution = negotiate_in_free_time(compiled.problem, request, environment);
    const auto cannot_be_helped = [&](MeetingId id) {
      return is_hopeless(compiled.problem, compiled.problem.meetings[id]);
    };
    if (!std::ranges::all_of(unsatisfied_claimants(compiled.problem, outset, solution), cannot_be_helped)) break;
    Revision revision = apply(compiled.instance, compiled.problem, solution, Offers::abridged);
    return {std::move(compiled.instance), std::move(revision)};
  }
  auto [instance, problem] = compile(team, record, calendars, now, present);
  Revision revision = apply(instance, problem, negotiate(problem, request, environment));
  return {std::move(instance), std::move(revision)};
}

Revision revise(const Team& team, const std::optional<Record>& record, const BusyTime& busy_time, Seconds now,
                const RunRequest& request, const Environment& environment, const CompileOptions& options) {
  return revise_with_instance(team, record, busy_time, now, request, environment, options).revision;
}

std::optional<Revised> revise_in_free_time(Compiled compiled, const RunRequest& request,
                                           const Environment& environment) {
  const Problem& problem = compiled.problem;
  const Solution solution = negotiate_in_free_time(problem, request, environment);
  if (!unsatisfied_claimants(problem, outset_of(problem), solution).empty()) return std::nullopt;
  Revision revision = apply(compiled.instance, problem, solution, Offers::abridged);
  return Revised{std::move(compiled.instance), std::move(revision)};
}

}  // namespace almanac
