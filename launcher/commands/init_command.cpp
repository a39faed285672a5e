#include <cstdio>
#include <ctime>

#include "common/runtime/keys.hpp"
#include "common/support/files.hpp"
#include "common/terminal/standard_error.hpp"
#include "common/time/zones/zone.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/job_flags.hpp"

namespace almanac {
namespace {

Zone local_zone() {
  std::error_code ignored;
  const char* setting = std::getenv("TZ");
  std::string name = setting != nullptr ? setting : std::filesystem::read_symlink("/etc/localtime", ignored).string();
  if (const std::size_t at = name.find("zoneinfo/"); at != std::string::npos) name.erase(0, at + 9);
  return Zone::named(name).value_or(Zone());
}

std::string plan_for_next_week(const Input& input) {
  const Zone zone = local_zone();
  const auto* typed = std::get_if<std::string>(&input.now);
  const Seconds utc = typed != nullptr ? parse_now(*typed, zone) : std::time(nullptr);
  const Seconds now = utc + zone.offset_at(utc);
  const Seconds monday = now + (7 - weekday_of(now)) * kDay;
  return fmt::format(
      R"plan(# A plan for almanac. Put in your own people and meetings, then give it to `launcher --instance`.
version: 1
id: "{5:016x}"         # tells its invitations from those of other plans: keep it, but not in a copy
name: Our team
# organizer: {{name: Team planner, email: planner@example.org}}
# mail: smtps://planner@mail.example.org
# notice: 12h                  # nothing is added or moved sooner than this from now
quorum: most                   # a meeting of four or more goes ahead without those who turn out to be away
follow_edits: true             # `launcher sync` follows what people drag or delete in their own calendars
notify: urgent                 # with organizer and mail, it tells them of changes to their next two working days
from: {0}
to: {3}                 # the last day
slot: 30m                      # meetings start on this grid
strategy: market
zone: {4}
hours: Mon-Fri 09:00-17:00     # for everyone who names none; may be a list
max_per_day: 6h                # a rule, as are buffer and away; a person may name their own
# lunch: 45m in 12:00-14:00    # a wish, as are break_after and focus; each has a default

people:
  - name: Ana
    email: ana@example.org
    # calendar: ana.ics        # an export of her calendar, beside this file; or its address
    # deliver: caldav          # `launcher sync` then writes her meetings into it; or mail
    prefers: [Mon-Fri 09:00-12:00]
    avoids: [Fri 13:00-17:00]
  - name: Raj
    # zone: Asia/Kolkata
    hours: Mon-Thu 10:00-18:00
  - name: Mei
    # buffer: 15m
    # away: [{0}]

# rooms:
#   - {{name: Attic, capacity: 4}}
# travel:
#   - {{from: Office, to: Workshop, time: 30m}}

meetings:                      # or a spreadsheet with these keys as columns: `meetings: meetings.csv`
  - title: Planning
    length: 1h30m
    attendees: [Ana, Raj]
    optional: [Mei]
    priority: high             # low, normal, high or must
    latest: {2}
  - title: Design review
    length: 1h
    attendees: [Ana, Mei]
    earliest: {1}
    # pinned: {1} 14:00
    # location: Workshop
    # rooms: [Attic]
)plan",
      date_text(monday), date_text(monday + kDay), date_text(monday + 2 * kDay), date_text(monday + 4 * kDay),
      zone.name(), random_id());
}

}  // namespace

int init_command(Arguments arguments) {
  std::string path = "plan.yaml";
  CommandLine line("launcher init", "Writes a commented plan for next week, to start from.",
                   "launcher init --output team.yaml");
  line.text({"FILE", "", "The same as --output"}, path);
  line.text({"--output", "FILE", "Where to write it (plan.yaml); - for standard output"}, path);
  Input input;
  add_now_flag(line, input);
  if (!line.parse(arguments)) return kExitDone;

  if (path == "-") {
    std::fputs(plan_for_next_week(input).c_str(), stdout);
    return kExitDone;
  }
  if (std::filesystem::exists(path))
    throw InputError("{} is there already, and stays as it is. Give another name with --output.", shown(path));
  prepare_directory(std::filesystem::absolute(path).parent_path());
  write_file(path, plan_for_next_week(input));
  print_notice(fmt::format("Wrote {0}. Edit it, then run: launcher --instance {0} --out results", shown(path)));
  return kExitDone;
}

}  // namespace almanac
