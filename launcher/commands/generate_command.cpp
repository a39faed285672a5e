#include "common/support/limits.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/instance_output.hpp"
#include "launcher/research/generator/generator.hpp"

namespace almanac {

int generate_command(Arguments arguments) {
  constexpr int kMostMeetings = 250'000;  // The file stays within the limit on an instance's size.
  GeneratorSettings settings;
  std::string output;
  CommandLine line("launcher generate", "Makes up an office's people, meetings and preferences.",
                   "launcher generate --people 30 --meetings 50 --output office.json");
  line.number({"--people", "N", "How many people", true}, 1, static_cast<int>(limits::kListItems), settings.people);
  line.number({"--meetings", "N", "How many meetings", true}, 0, kMostMeetings, settings.meetings);
  line.text({"--output", "FILE", "Where to write the instance; - for standard output", true}, output);
  line.number({"--days", "N", "Days in the calendar (7)"}, 1, limits::kSlots, settings.calendar.days);
  line.number({"--slots-per-day", "N", "Slots in a day's 24 hours (24)"}, 1, limits::kSlotsPerDay,
              settings.calendar.slots_per_day);
  line.number<std::uint64_t>({"--seed", "N", "The same seed gives the same instance (1)"}, 0, UINT64_MAX,
                             settings.seed);
  line.number({"--starts", "N", "How many of its best starts a meeting keeps (24)"}, 1, 10'000, settings.starts);
  line.number(
      {"--blocked", "N", "Most slots that an attendee blocks in a day (4, or fewer in a day of under 24 slots)"}, 0,
      1000, settings.blocked);
  line.number({"--deadline", "DAYS", "Preferences stay level for this many days and then drop, instead of fading"}, 1,
              limits::kSlots, settings.deadline);
  line.flag("--random-preferences", "Draw preferences uniformly, with no working day", settings.random_preferences);
  if (!line.parse(arguments)) return kExitDone;
  if (settings.calendar.days > limits::kSlots / settings.calendar.slots_per_day) {
    throw InputError("--days times --slots-per-day is above the limit of {} slots. Lower one of them.",
                     with_commas(limits::kSlots));
  }
  if (std::int64_t{settings.meetings} * std::min(settings.starts, settings.calendar.slots()) >
      std::int64_t{kMostMeetings} * 24) {
    throw InputError("--meetings times --starts is above the limit of {}. Lower one of them.",
                     with_commas(std::size_t{kMostMeetings} * 24));
  }

  write_instance(output, generate_instance(settings));
  return kExitDone;
}

}  // namespace almanac
