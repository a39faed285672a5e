#include "launcher/commands/run_summary.hpp"

#include "common/formats/schedule_text.hpp"
#include "common/model/metrics.hpp"

namespace almanac {

std::string run_summary(const JobResult& result, double seconds) {
  const auto& [instance, schedule] = result;
  const Timetable timetable = timetable_of(instance, schedule.meetings);
  const bool has_workdays =
      std::ranges::any_of(instance.people, [](const Person& person) { return !person.days.workdays.empty(); });
  const std::vector<Highlight> highlights =
      has_workdays ? highlights_of(instance, day_figures_of(instance, schedule.meetings)) : std::vector<Highlight>();
  return timetable_text(timetable) + '\n' +
         summary_text(timetable, schedule, unfairness_of(instance, schedule.meetings), seconds, highlights);
}

}  // namespace almanac
