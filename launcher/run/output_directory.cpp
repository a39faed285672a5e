#include "launcher/run/output_directory.hpp"

#include "common/formats/instance_json.hpp"
#include "common/formats/result_files.hpp"
#include "common/formats/schedule_json.hpp"
#include "launcher/report/report.hpp"
#include "launcher/run/interruption.hpp"
#include "launcher/trace/trace.hpp"

namespace almanac {

void clear_for_run(const Path& directory) {
  prepare_directory(directory);
  for (const Path& file : find_trace_files(directory / "trace")) {
    if (file.parent_path() == directory / "trace") std::filesystem::remove(file);
  }
}

void write_results(const Path& directory, const Instance& instance, const Schedule& schedule) {
  const DeferInterruption deferred;  // The files belong together.
  write_file(directory / result_files::kSchedule, schedule_to_json(instance, schedule));
  write_file(directory / result_files::kInstance, instance_to_json(instance));
  Trace trace(directory / "trace");
  write_file(directory / result_files::kReport, report_html(instance, schedule, trace));
}

}  // namespace almanac
