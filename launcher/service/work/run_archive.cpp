#include "launcher/service/work/run_archive.hpp"

#include "common/formats/instances/instance_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/problem/panels.hpp"
#include "common/support/limits.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/service/work/service_log.hpp"

namespace almanac::service {
namespace {

constexpr std::ptrdiff_t kRunsKept = 30;
constexpr std::uintmax_t kBytesOfOlderRuns = std::uintmax_t{256} << 20U;
constexpr const char* kRunSummary = "run.json";

// Beyond this, writing the instance would take more memory than the run did.
constexpr std::size_t kMostOffersKept = 1'000'000;

std::size_t offers_in(const Instance& instance) {
  std::size_t offers = instance.people.size() * instance.calendar.slots();  // Their hours are written slot by slot.
  for (const Meeting& meeting : instance.meetings) {
    for (const Attendee& attendee : meeting.attendees) offers += attendee.offers.size();
  }
  return offers;
}

std::uintmax_t bytes_in(const Path& folder) {
  std::uintmax_t bytes = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder))
    bytes += entry.is_regular_file() ? entry.file_size() : 0;
  return bytes;
}

}  // namespace

RunRequest request_for_run(const Path& folder) {
  return {default_settings("market"), 1, {.in_process = true, .trace = !folder.empty()}, folder};
}

RunArchive::RunArchive(Path folder) : folder_(std::move(folder)) {
  prepare_directory(folder_);
  std::map<std::int64_t, Path> found;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    if (const auto number = parse_number<std::int64_t>(entry.path().filename().string())) found[*number] = entry.path();
  }
  for (const auto& [number, path] : found) {
    last_number_ = number;
    const Json summary = exists(path / kRunSummary)
                             ? Json::parse(read_file(path / kRunSummary, limits::kNotesBytes), nullptr, false)
                             : Json();
    summary.is_object() ? add(summary) : discard({.folder = path});
  }
}

RunArchive::Run RunArchive::begin(const std::string& kind, Seconds now) {
  const std::lock_guard lock(mutex_);
  ++last_number_;
  return {last_number_, kind, now, 0, folder_ / std::to_string(last_number_)};
}

void RunArchive::keep(const Run& run, const Revised& revised) try {
  const Schedule& schedule = revised.revision.schedule;
  {
    const std::lock_guard lock(mutex_);
    ++totals_[run.kind].runs;
    totals_[run.kind].seconds += run.seconds;
  }
  if (schedule.messages == 0 || !exists(run.folder)) return discard(run);
  if (offers_in(revised.instance) <= kMostOffersKept) {
    Instance instance = revised.instance;
    seat_the_chosen(instance, schedule.meetings);
    write_file(run.folder / result_files::kInstance, instance_to_json(instance), Access::owner_only);
    write_file(run.folder / result_files::kSchedule, schedule_to_json(revised.revision.timetable, schedule),
               Access::owner_only);
  }
  Json summary{{"id", run.number},
               {"kind", run.kind},
               {"at", utc_text(run.at)},
               {"seconds", run.seconds},
               {"rounds", schedule.rounds},
               {"messages", schedule.messages},
               {"changes", schedule.changes.size()},
               {"bytes", bytes_in(run.folder)}};
  write_file(run.folder / kRunSummary, json_text(summary), Access::owner_only);
  add(std::move(summary));
} catch (const std::exception& error) {
  log_warning(fmt::format("The trace of run {} is not kept: {}", run.number, error.what()));
  discard(run);
}

void RunArchive::discard(const Run& run) {
  std::error_code ignored;
  remove_all(run.folder, ignored);
}

void RunArchive::add(Json summary) {
  summary["has_report"] = exists(folder_ / text_at(summary, "id") / result_files::kSchedule);
  const std::lock_guard lock(mutex_);
  kept_.push_front(std::move(summary));
  std::uintmax_t bytes = 0;
  for (auto run = std::next(kept_.begin()); run != kept_.end();) {
    const auto own = run->value("bytes", std::uintmax_t{0});
    if (run - kept_.begin() < kRunsKept && bytes + own <= kBytesOfOlderRuns) {
      bytes += own;
      ++run;
    } else {
      discard({.folder = folder_ / text_at(*run, "id")});
      run = kept_.erase(run);
    }
  }
}

void RunArchive::clear() {
  const std::lock_guard lock(mutex_);
  for (const Json& summary : std::exchange(kept_, {})) discard({.folder = folder_ / text_at(summary, "id")});
}

std::optional<RunArchive::Run> RunArchive::with_a_report(const std::string& number) const {
  for (const Json& run : listing()) {
    if (text_at(run, "id") == number && run.at("has_report") == true)
      return Run{.number = run.at("id"), .kind = run.at("kind"), .folder = folder_ / number};
  }
  return std::nullopt;
}

Json RunArchive::listing() const {
  const std::lock_guard lock(mutex_);
  return kept_;
}

std::map<std::string, RunArchive::Totals> RunArchive::totals_by_kind() const {
  const std::lock_guard lock(mutex_);
  return totals_;
}

}  // namespace almanac::service
