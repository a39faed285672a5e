#include "launcher/engine/results.hpp"

#include "common/formats/results/deliveries.hpp"
#include "common/support/result_files.hpp"

namespace almanac {
namespace {

constexpr const char* kFailedRun = "failed";

}  // namespace

RunResults::RunResults(const Path& directory, NoticeSink notice) : store_(directory), notice_(std::move(notice)) {}

RunResults::~RunResults() {
  try {
    const Path traces = folder_.draft(result_files::kRunDraft) / result_files::kTraces;
    if (!folder_.is_changing() && exists(traces)) {
      const Path aside = folder_.new_draft(kFailedRun);
      std::filesystem::rename(traces, aside / result_files::kTraces);
      notice_(fmt::format("The trace of this unfinished run is in {}.", shown(aside)));
    }
    if (!folder_.is_changing()) folder_.discard(result_files::kRunDraft);
  } catch (const std::exception&) {  // The next run tidies up.
  }
}

Path RunResults::prepare(const Instance& instance, const Input& input) {
  using namespace result_files;
  std::set<Path> files{kSchedule, kInstance, kCsv, kReport};
  std::vector<Path> inputs(instance.spreadsheets.begin(), instance.spreadsheets.end());
  inputs.push_back(input.path());
  const auto add_owner = [&](const auto& owner) {
    if (instance.calendar.dates) files.merge(agenda_paths(owner.id, ".ics"));
    if (owner.calendar_file)
      inputs.insert(inputs.end(), owner.calendar_file->paths.begin(), owner.calendar_file->paths.end());
  };
  std::ranges::for_each(instance.people, add_owner);
  std::ranges::for_each(instance.rooms, add_owner);
  if (instance.calendar.dates) files.insert(kIcs);
  if (Deliveries::of(instance).is_needed()) files.insert(Deliveries::kFile);
  for (const Path& file : inputs) {
    std::error_code missing;
    const Path inside = canonical(file, missing).lexically_relative(canonical(folder_.path()));
    // Scheduling a folder's own copy of the instance again writes the same back.
    if (inside != kInstance &&
        (files.contains(inside) || (stays_inside(inside) && folder_.own_files().contains(inside))))
      refuse_to_overwrite(file, folder_.path() / inside);
  }
  folder_.refuse_others_files(files);
  return folder_.new_draft(kRunDraft);
}

void RunResults::write(const Instance& instance, const Revision& revision, ReportDetail detail) {
  using namespace result_files;
  const Path draft = folder_.draft(kRunDraft);
  Trace trace(draft / kTraces, notice_);
  write_file(draft / kReport, report_html(instance, revision.schedule, trace, detail), Access::owner_only);
  folder_.discard(kFailedRun);
  store_.commit(instance, revision);
}

void refuse_to_overwrite(const Path& input, const Path& output) {
  if (std::error_code ignored; std::filesystem::equivalent(input, output, ignored)) {
    throw InputError("{} is one of the inputs, and a result would replace it. Write the results somewhere else.",
                     shown(output));
  }
}

}  // namespace almanac
