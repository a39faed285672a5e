#include "common/formats/instances/instance_json.hpp"
#include "common/formats/json/json_field.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/support/limits.hpp"
#include "common/support/name_index.hpp"
#include "common/support/result_files.hpp"
#include "common/terminal/standard_error.hpp"
#include "common/time/time_text.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/inspect/explain/narrator.hpp"

namespace almanac {
namespace {

// The hub's schedule covers meetings that none of its own people attend.
std::optional<std::string> sentence_from_hub(const Path& path, const std::string& meeting, const Calendar& calendar,
                                             std::vector<std::string>& ids) {
  if (!std::filesystem::exists(path)) return std::nullopt;
  const JsonFile json(path, kScheduleVersion);
  const JsonField& root = json.root;
  std::optional<std::string> sentence;
  root.get("meetings").for_each([&](const JsonField& entry) {
    ids.push_back(entry.get("id").string());
    if (ids.back() != meeting) return;
    const auto start = entry.find("start");
    sentence =
        start ? fmt::format("{} starts on {}.", in_quotes(meeting),
                            moment_text(calendar, start->integer(0, calendar.slots() - 1)))
              : fmt::format("{} is not scheduled: {}.", in_quotes(meeting), printable(entry.get("reason").string()));
  });
  return sentence;
}

}  // namespace

int explain_command(Arguments arguments) {
  constexpr std::size_t kUsualStarts = 8;
  std::string folder;
  std::string name;
  bool all = false;
  CommandLine line("launcher explain",
                   "Tells why a meeting is where it is, or nowhere, and what would let it into a better start.",
                   "launcher explain results m3");
  line.text({"DIR", "", "A run's output", true}, folder);
  line.text({"MEETING", "", "The id or title of a meeting or a series", true}, name);
  line.flag("--all", fmt::format("Every better start, not only the best {}", kUsualStarts), all);
  if (!line.parse(arguments)) return kExitDone;

  const Path directory = folder;
  const bool whole = std::filesystem::exists(directory / result_files::kInstance);
  if (!whole && !std::filesystem::exists(directory / result_files::kHostInstance)) {
    throw InputError("{}: there is no {} here. Give the --out directory of a run that has ended.", shown(directory),
                     result_files::kInstance);
  }
  const Instance instance = read_instance(directory / (whole ? result_files::kInstance : result_files::kHostInstance));
  const Path schedule_path = directory / (whole ? result_files::kSchedule : result_files::kHostSchedule);
  const Schedule schedule = read_valid_schedule(schedule_path, instance);
  const Narrator narrator(instance, schedule, whole ? Narrator::View::whole : Narrator::View::one_host);
  const NameIndex<MeetingId> meetings(instance.meetings);
  const std::optional<MeetingId> id = meetings.find_in_any_case(name);
  if (const std::optional<std::string> series =
          id ? std::nullopt : narrator.explain_series(name, all ? SIZE_MAX : kUsualStarts)) {
    fmt::print("{}", *series);
    return kExitDone;
  }

  if (const std::optional<std::string> cancelled = id ? std::nullopt : narrator.explain_cancelled(name)) {
    fmt::print("{}", *cancelled);
    return kExitDone;
  }

  std::vector<std::string> ids = meetings.names();
  const auto sentence =
      whole ? std::nullopt : sentence_from_hub(directory / result_files::kSchedule, name, instance.calendar, ids);
  if (sentence && (!id || !schedule.meetings[*id].start)) fmt::print("{}\n", *sentence);
  if (!id && !sentence)
    throw InputError("{} knows no meeting {}.{}", shown(directory), in_quotes(name), suggestion(name, ids));
  if (!id) {
    fmt::print(
        "None of its attendees is on this host, so no more is known here. Their hosts can tell what was in their "
        "way.\n");
    return kExitDone;
  }
  const std::optional<History> history =
      History::of_latest_attempt(directory / result_files::kTraces, instance, schedule, *id, print_notice);
  fmt::print("{}", narrator.explain(*id, all ? SIZE_MAX : kUsualStarts, history ? &*history : nullptr));
  return kExitDone;
}

}  // namespace almanac
