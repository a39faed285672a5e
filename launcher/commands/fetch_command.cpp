#include "common/support/text.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/connectors/fetch.hpp"

namespace almanac {

// A deployed host runs this for its people, so that the agents' programs need no code for the network.
int fetch_command(Arguments arguments) {
  constexpr std::size_t kLongestList = std::size_t{1} << 20U;
  Path out;
  Path cache;
  NetworkOptions network;
  CommandLine line(
      "launcher fetch",
      "Saves the calendars whose addresses it reads on standard input, one a line, as 1.ics, 2.ics and so on.",
      "launcher fetch --out ana < addresses.txt");
  line.path({"--out", "DIR", "Where to write them", true}, out);
  line.path({"--cache", "DIR", "Remember them there, so that the next time only changes are fetched"}, cache);
  add_network_flags(line, network);
  if (!line.parse(arguments)) return kExitDone;

  std::vector<std::string> addresses;
  for (const std::string& text : split(read_file("-", kLongestList), '\n')) {
    if (!trimmed(text).empty()) addresses.emplace_back(trimmed(text));
  }
  if (std::error_code missing; exists(out) && !is_empty(out, missing))
    throw InputError("{} is not empty. Give a new folder.", shown(out));
  const std::vector<SourceText> calendars = fetch_all(addresses, network, cache, print_notice);
  prepare_directory(out);
  for (std::size_t nth = 0; nth < calendars.size(); ++nth)
    write_file(out / fmt::format("{}.ics", nth + 1), calendars[nth].text, Access::owner_only);
  return kExitDone;
}

}  // namespace almanac
