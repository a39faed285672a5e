#include "launcher/commands/run_summary.hpp"

#include <map>
#include "common/explain/absences.hpp"
#include "common/explain/overloads.hpp"
#include "common/explain/wording.hpp"
#include "common/formats/schedules/schedule_text.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/support/table.hpp"
#include "common/time/time_text.hpp"

namespace almanac {

namespace {

// A heuristic can miss the one way in which a full week fits.
std::string advice_on_searching(const JobResult& result) {
  const Instance& instance = result.instance;
  const Schedule& schedule = result.schedule;
  if (schedule.strategy != "market" && schedule.strategy != "anneal") return "";
  // In a re-plan it is the meetings which stay that leave no room, and no seed moves those.
  if (instance.previous && instance.previous->keeps_places && !instance.move_cost) return "";
  Overloads overloads(instance);
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    // An occurrence that has a free start is skipped because that is too near its neighbours.
    const bool is_skipped_by_rule =
        meeting.series && (meeting.skips_if_missed || schedule.passed_over.contains(meeting.id));
    if (!schedule.meetings[id].start && schedule.meetings[id].is_due && !meeting.pinned && meeting.held_back.empty() &&
        !is_skipped_by_rule && !candidates_of(instance, meeting).empty() && !overloads.proof_for(id))
      return "\nAnother --seed, or --effort 10, may find room for more.\n";
  }
  return "";
}

// A person's absences from one series for one reason are shown as one.
std::string absences_text(const JobResult& result) {
  const auto& [instance, schedule] = result;
  std::map<std::tuple<PersonId, std::string, std::string>, std::vector<MeetingId>> groups;
  for (const Absence& absence : absences_in(instance, schedule.meetings)) {
    const Meeting& meeting = instance.meetings[absence.meeting];
    groups[{absence.person, meeting.series ? meeting.series->id : meeting.id, text_of(absence.why, instance.calendar)}]
        .push_back(absence.meeting);
  }
  std::vector<TableRow> rows;
  for (const auto& [group, meetings] : groups) {
    const auto& [person, title, why] = group;
    const Placement& first = schedule.meetings[meetings.front()];
    const std::string later = meetings.size() > 1 ? ", and " + counted(meetings.size() - 1, "later occurrence") : "";
    rows.push_back({"", instance.people[person].id, title,
                    fmt::format("{}{}: {}; {}", moment_text(instance.calendar, *first.start), later, why,
                                quorum_text(instance.meetings[meetings.front()], first))});
  }
  return rows.empty() ? "" : "\nGoing ahead without:\n" + aligned_table(std::move(rows));
}

}  // namespace

std::string run_summary(const JobResult& result, double seconds) {
  const auto& [instance, schedule] = result;
  const Timetable timetable = timetable_of(instance, schedule.meetings);
  const bool has_workdays =
      std::ranges::any_of(instance.people, [](const Person& person) { return !person.days.workdays.empty(); });
  const std::vector<Highlight> highlights =
      has_workdays ? highlights_of(instance, day_figures_of(instance, schedule.meetings)) : std::vector<Highlight>();
  return timetable_text(timetable) + absences_text(result) + advice_on_searching(result) + '\n' +
         summary_text(timetable, schedule, unfairness_of(instance, schedule.meetings), seconds, highlights);
}

}  // namespace almanac
