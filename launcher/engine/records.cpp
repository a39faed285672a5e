#include "launcher/engine/records.hpp"

#include "common/support/errors.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

Path schedule_file(const Path& path) { return is_directory(path) ? path / result_files::kSchedule : path; }

std::optional<Record> record_in(const Path& folder, const Instance& instance, const NoticeSink& notice) {
  if (folder.empty() || !exists(folder / result_files::kSchedule)) return std::nullopt;
  try {
    Record record = read_record(folder);
    if (record.invites.empty()) return std::nullopt;
    if (instance.calendar.dates && !is_of_another_plan(record, instance.plan)) return record;
  } catch (const InputError& error) {
    throw InputError("{}\nThat file is the record of what was sent. Restore it, or delete it, or give another --out.",
                     error.what());
  }
  notice(fmt::format("{} holds the invitations of another plan. They are replaced there, and not cancelled.",
                     shown(folder)));
  return std::nullopt;
}

}  // namespace

std::optional<Record> choose_record(std::optional<Record> given, const Instance& instance, const Path& previous,
                                    const Path& results, CompileOptions& options) {
  if (given && instance.calendar.dates && have_other_ids(*given, instance.plan)) {
    throw InputError(
        "{} is a schedule of another plan, whose id is {}. Give one of this plan, or leave out --previous.",
        shown(previous), in_quotes(given->plan_id));
  }
  std::error_code missing;
  const bool same_file = equivalent(schedule_file(previous), results / result_files::kSchedule, missing);
  std::optional<Record> sent = same_file ? std::nullopt : record_in(results, instance, options.notice);
  if (!sent) return given;
  options.keeps_places = false;
  options.places = std::move(given);
  if (!options.places && !instance.previous)
    options.notice(
        fmt::format("{0} holds an earlier schedule. Its invitations are updated, but meetings may move: to keep them "
                    "in place, add --previous {0}",
                    shown(results)));
  return sent;
}

}  // namespace almanac
