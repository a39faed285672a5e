#include "launcher/engine/records.hpp"

#include <unistd.h>

#include "common/formats/instance_json.hpp"
#include "common/formats/plans/unicode.hpp"
#include "common/formats/previous_json.hpp"
#include "common/formats/result_files.hpp"
#include "common/model/limits.hpp"
#include "common/planning/identity.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

Path schedule_file(const Path& path) { return is_directory(path) ? path / result_files::kSchedule : path; }

std::optional<Previous> record_in(const Path& folder, const Instance& instance, const NoticeSink& notice) {
  if (folder.empty() || !exists(folder / result_files::kSchedule)) return std::nullopt;
  try {
    Previous record = read_previous(folder, instance.calendar);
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

Previous read_previous(const Path& path, const Calendar& calendar) {
  const Path file = schedule_file(path);
  Previous previous = parse_previous(read_source(file, limits::kFileBytes), calendar);
  // A schedule of the first release does not state its plan's dates, but the instance beside it does.
  const Path beside = file.parent_path() / result_files::kInstance;
  if (calendar.dates && !previous.period && file.filename() == result_files::kSchedule &&
      ::access(beside.c_str(), R_OK) == 0) {
    if (const Calendar old = read_instance(beside).calendar; old.dates) previous.period = PlanFacts().period(old);
  }
  return previous;
}

void read_records(Instance& instance, const Path& previous, const Path& results, const NoticeSink& notice) {
  if (!previous.empty()) instance.previous = read_previous(previous, instance.calendar);
  std::error_code missing;
  const bool same_file = equivalent(schedule_file(previous), results / result_files::kSchedule, missing);
  std::optional<Previous> sent = same_file ? std::nullopt : record_in(results, instance, notice);
  if (!instance.calendar.dates) return;
  if (instance.previous && have_other_ids(*instance.previous, instance.plan)) {
    throw InputError(
        "{} is a schedule of another plan, whose id is {}. Give one of this plan, or leave out --previous.",
        shown(previous), in_quotes(instance.previous->plan_id));
  }
  if (instance.previous) instance.previous = in_present_terms(std::move(*instance.previous), instance, folded);
  if (!sent || (instance.previous && instance.previous->revision >= sent->revision)) return;

  sent = in_present_terms(std::move(*sent), instance, folded);
  if (instance.previous) {
    sent->meetings = std::move(instance.previous->meetings);
  } else {
    sent->keeps_places = false;
    notice(
        fmt::format("{0} holds an earlier schedule. Its invitations are updated, but meetings may move: to keep them "
                    "in place, add --previous {0}",
                    shown(results)));
  }
  instance.previous = std::move(sent);
}

}  // namespace almanac
