#include "launcher/engine/revise.hpp"

#include "common/compile/layout/layout.hpp"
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

// Whether a meeting that may push others aside is left without a place.
bool needs_others_to_make_way(const Problem& problem, const Outset& outset, const Solution& solution) {
  std::set<MeetingId> claimants = outset.open;
  for (const MeetingId id : problem.meetings.ids()) {
    if (outset.kept[id].start) claimants.insert(id);
  }
  return std::ranges::any_of(claimants, [&](MeetingId id) {
    return !solution.meetings[id].start && solution.meetings[id].is_due && !problem.meetings[id].held;
  });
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

Revision revise(const Team& team, const std::optional<Record>& record, const BusyTime& busy_time, Seconds now,
                const RunRequest& request, const Environment& environment, const CompileOptions& options) {
  const BusyTime calendars = remembering(busy_time);
  CompileOptions present = options;  // Notices are given once.
  // Who is chosen may change which meetings must move, and only a negotiation shows that.
  const bool depends_on_who_is_chosen = std::ranges::any_of(
      team.meetings, [](const Team::Request& row) { return !row.with_chosen_of.empty() || row.takes_turns; });
  const bool keeps_to_the_record = !depends_on_who_is_chosen && record && options.keeps_places && !options.places &&
                                   !options.move_cost && !options.tidies;
  for (Abridgement abridgement = keeps_to_the_record ? to_sent_starts(team, *record) : Abridgement();
       !abridgement.empty();) {
    const Compiled compiled =
        compile(instance_of(team, Occasion::of(now, record), abridgement), record, calendars, present);
    present.notice = present.notice_of_the_past = ignore_notice;
    if (compiled.problem.previous.empty()) break;
    const Outset outset = outset_of(compiled.problem);
    if (complete_the_unsettled(compiled, outset, abridgement)) continue;
    const Solution solution = negotiate_in_free_time(compiled.problem, request, environment);
    if (needs_others_to_make_way(compiled.problem, outset, solution)) break;
    return apply(compiled.instance, compiled.problem, solution, Offers::abridged);
  }
  const auto [instance, problem] = compile(team, record, calendars, now, present);
  return apply(instance, problem, negotiate(problem, request, environment));
}

}  // namespace almanac
