#include "launcher/engine/output_directory.hpp"

#include <cstdio>

#include "common/formats/instance_json.hpp"
#include "common/formats/invitation_files.hpp"
#include "common/formats/result_files.hpp"
#include "common/formats/schedule_csv.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/support/errors.hpp"
#include "launcher/inspect/report/report.hpp"
#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

void clear_for_run(const Path& directory, const Instance& instance, const Path& instance_path) {
  prepare_directory(directory);
  refuse_to_overwrite(instance_path, directory / result_files::kSchedule);
  refuse_to_overwrite(instance.spreadsheet, directory / result_files::kCsv);
  const auto protect_calendar = [&](const auto& owner) {
    if (!owner.calendar_file) return;
    refuse_to_overwrite(owner.calendar_file->path, directory / result_files::kIcs);
    refuse_to_overwrite(owner.calendar_file->path, personal_ics_path(directory, owner.id));
  };
  std::ranges::for_each(instance.people, protect_calendar);
  std::ranges::for_each(instance.rooms, protect_calendar);
  for (const Path& file : find_trace_files(directory / result_files::kTraces)) {
    if (file.parent_path() == directory / result_files::kTraces) std::filesystem::remove(file);
  }
}

void write_results(const Path& directory, const Instance& instance, const Schedule& schedule,
                   const NoticeSink& notice) {
  const Timetable timetable = timetable_of(instance, schedule.meetings);

  write_file(directory / result_files::kSchedule, schedule_to_json(timetable, schedule));
  write_file(directory / result_files::kInstance, instance_to_json(instance));
  write_file(directory / result_files::kCsv, schedule_to_csv(timetable));
  if (instance.calendar.dates) {
    write_file(directory / result_files::kIcs, invites_to_ics(timetable, schedule.invites));
    write_personal_ics(directory, timetable, schedule.invites);
  }
  Trace trace(directory / result_files::kTraces, notice);
  write_file(directory / result_files::kReport, report_html(instance, schedule, trace));
}

void refuse_to_overwrite(const Path& input, const Path& output) {
  if (std::error_code ignored; std::filesystem::equivalent(input, output, ignored)) {
    throw InputError("{} is one of the inputs, and a result would replace it. Write the results somewhere else.",
                     shown(output));
  }
}

}  // namespace almanac
