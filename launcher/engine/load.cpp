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
#include "launcher/engine/catalogue.hpp"

namespace almanac {
namespace {

Instance read_instance_or_plan(const Path& path, const NoticeSink& notice, Withheld withheld) {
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
  Problems problems(notice);
  return instance_of(read_plan(decode_any_text(source.name, std::move(source.text), problems), path.parent_path(),
                               strategy_names(), problems));
}

// A meeting keeps the UID that it was sent with, even if the plan's name or dates have changed.
void inherit_uids(Instance& instance) {
  std::map<std::string, std::string> sent;
  for (const Invite& invite : instance.previous->invites) sent[invite.id] = invite.uid;
  for (Meeting& meeting : instance.meetings) {
    if (const auto found = sent.find(meeting.id); found != sent.end()) meeting.uid = found->second;
  }
}

void read_calendars(Instance& instance, const Environment& environment, Withheld withheld) {
  Problems problems;
  const std::set<std::string> own = own_uids(instance);
  const auto read = [&](auto& owner) {
    if (!owner.calendar_file) return;
    CalendarFile& file = *owner.calendar_file;
    file.missing = withheld == Withheld::allowed && !environment.calendars && !std::filesystem::exists(file.path);
    if (file.missing) return;
    environment.check();
    try {
      const SourceText text = environment.calendars ? environment.calendars(file) : read_calendar_file(file.path);
      owner.busy = busy_slots(text, {Zone::named(file.zone).value(), file.address, own}, instance.calendar);
    } catch (const InputError& error) {
      problems.add(file.named_at, error.what());
    }
    if (environment.calendars) owner.calendar_file.reset();  // Its agent cannot ask that source, so it is told.
  };
  std::ranges::for_each(instance.people, read);
  std::ranges::for_each(instance.rooms, read);
  problems.throw_if_any();
}

}  // namespace

Instance load(const Input& input, const Environment& environment, Withheld withheld) {
  environment.on_step(Environment::Step::preparing);
  const auto* given = std::get_if<Instance>(&input.source);
  Instance instance = given != nullptr ? *given : read_instance_or_plan(input.path(), environment.notice, withheld);
  if (!input.previous.empty()) {
    const Path file = is_directory(input.previous) ? input.previous / result_files::kSchedule : input.previous;
    instance.previous = parse_previous(read_source(file, limits::kFileBytes), instance.calendar);
    inherit_uids(instance);
  }
  if (input.move_cost && !instance.previous)
    throw InputError("--move-cost is for re-planning. Add --previous SCHEDULE.");
  if (input.move_cost) instance.move_cost = input.move_cost;
  read_calendars(instance, environment, withheld);
  return instance;
}

}  // namespace almanac
