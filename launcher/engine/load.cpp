#include "launcher/engine/load.hpp"

#include <map>

#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/problems.hpp"
#include "common/formats/plans/unicode.hpp"
#include "common/formats/previous_json.hpp"
#include "common/formats/result_files.hpp"
#include "common/model/limits.hpp"
#include "common/planning/invites.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {
namespace {

Instance read_instance_or_plan(const Path& path, Withheld withheld) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".csv" || extension == ".ics") {
    throw InputError(
        "{}: this is a part of a plan. Name it in one, and give that; `launcher init` writes one to start from.",
        shown(path));
  }
  SourceText source = narrowed_source(shown(path), read_file(path, limits::kFileBytes));
  const bool bracketed = trimmed(source.text).starts_with('{') || trimmed(source.text).starts_with('[');
  if (extension == ".json" || (bracketed && extension != ".yaml" && extension != ".yml"))
    return parse_instance(decode_source(source.name, std::move(source.text)), withheld);
  return instance_of(
      read_plan(decode_any_text(source.name, std::move(source.text)), path.parent_path(), strategy_names()));
}

// A meeting keeps the UID that it was sent with, even if the plan's name or dates have changed.
void inherit_uids(Instance& instance) {
  std::map<std::string, std::string> sent;
  for (const Invite& invite : instance.previous->invites) sent[invite.id] = invite.uid;
  for (Meeting& meeting : instance.meetings) {
    if (const auto found = sent.find(meeting.id); found != sent.end()) meeting.uid = found->second;
  }
}

void read_calendars(Instance& instance, Withheld withheld) {
  Problems problems;
  const std::set<std::string> own = own_uids(instance);
  const auto read = [&](auto& owner) {
    if (!owner.calendar_file) return;
    CalendarFile& file = *owner.calendar_file;
    file.missing = withheld == Withheld::allowed && !std::filesystem::exists(file.path);
    try {
      if (!file.missing)
        owner.busy = busy_slots(file.path, {Zone::named(file.zone).value(), file.address, own}, instance.calendar);
    } catch (const InputError& error) {
      problems.add(file.named_at, error.what());
    }
  };
  std::ranges::for_each(instance.people, read);
  std::ranges::for_each(instance.rooms, read);
  problems.throw_if_any();
}

}  // namespace

void InstanceSource::add_instance_flag(CommandLine& line) {
  line.text({"--instance", "FILE", "The people and meetings: an instance (JSON) or a plan (YAML)", true}, path);
}

void InstanceSource::add_replanning_flags(CommandLine& line) {
  line.text({"--previous", "SCHEDULE", "Re-plan: keep meetings where this schedule.json has them"}, previous);
  line.number(
      {"--move-cost", "X", "Move one if that gains more welfare than this (by default, only to let another in)"}, 0.0,
      3000.0, move_cost);
}

Instance InstanceSource::load(Withheld withheld) const {
  if (move_cost && previous.empty()) throw InputError("--move-cost is for re-planning. Add --previous SCHEDULE.");
  Instance instance = read_instance_or_plan(path, withheld);
  if (!previous.empty()) {
    const Path file =
        std::filesystem::is_directory(previous) ? Path(previous) / result_files::kSchedule : Path(previous);
    instance.previous = parse_previous(read_source(file, limits::kFileBytes), instance.calendar);
    inherit_uids(instance);
  }
  read_calendars(instance, withheld);
  instance.move_cost = move_cost;
  return instance;
}

}  // namespace almanac
