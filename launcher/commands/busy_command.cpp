#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/calendars/calendar_sources.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/support/addresses.hpp"
#include "common/terminal/standard_error.hpp"
#include "common/time/zones/zone_names.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/connectors/fetch.hpp"

namespace almanac {

int busy_command(Arguments arguments) {
  std::vector<Path> paths;
  std::vector<std::string> addresses;
  NetworkOptions network;
  Moment from;
  Moment to;
  CalendarOwner owner;
  CommandLine line(
      "launcher busy", "Prints the busy time that almanac reads from one person's calendars, as intervals in UTC.",
      "launcher busy ana.ics --from 2027-03-22 --to 2027-03-27 --zone Europe/Vienna --email ana@example.org");
  const auto add_moment = [&](const Option& option, Moment& target) {
    line.option(option, [&target, name = option.name](const std::string& text) {
      try {
        target = parse_moment(text);
      } catch (const Misspelling& error) {
        throw InputError("{}: {}", name, error.what());
      }
    });
  };
  line.option({.name = "FILE",
               .help = "An .ics file, a .zip, a folder or an address; there may be several",
               .required = true,
               .repeatable = true},
              [&](const std::string& path) {
                if (is_address(path)) {
                  addresses.push_back(path);
                } else {
                  paths.emplace_back(path);
                }
              });
  add_moment({"--from", "TIME", "As 2027-03-22, 2027-03-22T09:00 or 2027-03-22T08:00Z", true}, from);
  add_moment({"--to", "TIME", "Up to, and not including, this", true}, to);
  line.option({"--zone", "ZONE", "The owner's, for whole days and for times that name none (UTC)"},
              [&](const std::string& name) {
                const std::optional<Zone> zone = Zone::named(name);
                if (!zone)
                  throw InputError("--zone: unknown time zone {}.{} Write an IANA name, such as Europe/Vienna.",
                                   in_quotes(name), zone_suggestion(name));
                owner.zone = *zone;
              });
  line.text({"--email", "ADDRESS", "The owner's, to tell which invitations they declined"}, owner.address);
  add_network_flags(line, network);
  if (!line.parse(arguments)) return kExitDone;

  const Interval window{from.utc(owner.zone), to.utc(owner.zone)};
  if (window.ends <= window.begins)
    throw InputError("--to must be after --from. A bare date means the start of that day.");
  CalendarContents contents = read_calendars(paths, owner, window, print_notice);
  for (const SourceText& source : fetch_all(addresses, network, {}, print_notice))
    contents.add(read_contents(source, owner, window, print_notice));
  for (const Interval& busy : contents.all_busy([](const SeenEvent&) { return false; }))
    fmt::print("{}/{}\n", utc_text(busy.begins), utc_text(busy.ends));
  return kExitDone;
}

}  // namespace almanac
