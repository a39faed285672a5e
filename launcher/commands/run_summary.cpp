#include "launcher/commands/run_summary.hpp"

#include "common/explain/overloads.hpp"
#include "common/formats/schedules/schedule_text.hpp"
#include "common/model/metrics.hpp"
#include "common/problem/rules/candidates.hpp"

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
    if (!schedule.meetings[id].start && schedule.meetings[id].is_due && !meeting.pinned &&
        !candidates_of(instance, meeting).empty() && !overloads.proof_for(id))
      return "\nAnother --seed, or --effort 10, may find room for more.\n";
  }
  return "";
}

}  // namespace

std::string run_summary(const JobResult& result, double seconds) {
  const auto& [instance, schedule] = result;
  const Timetable timetable = timetable_of(instance, schedule.meetings);
  const bool has_workdays =
      std::ranges::any_of(instance.people, [](const Person& person) { return !person.days.workdays.empty(); });
  const std::vector<Highlight> highlights =
      has_workdays ? highlights_of(instance, day_figures_of(instance, schedule.meetings)) : std::vector<Highlight>();
  return timetable_text(timetable) + advice_on_searching(result) + '\n' +
         summary_text(timetable, schedule, unfairness_of(instance, schedule.meetings), seconds, highlights);
}

}  // namespace almanac
