#include "launcher/commands/commands.hpp"

#include "common/support/addresses.hpp"
#include "common/support/text.hpp"
#include "launcher/commands/interruption.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/service/demo/demo.hpp"
#include "launcher/service/serve.hpp"

namespace almanac {
namespace {

// Cookies and the check on other sites go by the origin, so the service cannot lie under a path.
std::string site_from(std::string url) {
  while (url.ends_with('/')) url.pop_back();
  url = lower_case(url);
  if ((!url.starts_with("https://") && !url.starts_with("http://")) ||
      url.find_first_of("/?#@ ", url.find("://") + 3) != std::string::npos || fault_in_web_address(url))
    throw InputError("--url: {} is not the address of a whole site. Write it as https://meet.example.org.",
                     in_quotes(url));
  return url;
}

}  // namespace

int serve_command(Arguments arguments) {
  service::Service::Options options;
  std::string listen = "127.0.0.1:8080";
  Input input;
  bool is_a_demo = false;
  CommandLine line(
      "launcher serve",
      "Keeps one organisation's meetings planned, and takes everyone's requests over HTTP. SIGTERM ends it.",
      "launcher serve --data service");
  line.path({"--data", "DIR", "The folder that it keeps everything in"}, options.data);
  line.flag("--demo", "In place of --data: an invented company to try the pages with, on loopback only", is_a_demo);
  line.text({"--listen", "ADDRESS", "Where it takes requests (127.0.0.1:8080)"}, listen);
  line.option({"--url", "URL", "Where people reach it, if that is through a reverse proxy"},
              [&](const std::string& url) { options.site = site_from(url); });
  add_network_flags(line, options.network);
  add_now_flag(line, input);
  if (!line.parse(arguments)) return kExitDone;
  if (is_a_demo && (line.given("--data") || line.given("--url")))
    throw InputError("--demo keeps nothing and is only for this machine. Leave out --data and --url.");
  if (!is_a_demo && options.data.empty())
    throw InputError(
        "--data is required. Name the folder that the service keeps everything in, or try it with --demo.");
  options.clock = [&](const Zone& zone) {
    const auto* typed = std::get_if<std::string>(&input.now);
    return service::Clock{typed == nullptr ? 0 : parse_now(*typed, zone) - std::time(nullptr)};
  };
  const DeferInterruption deferred;
  (is_a_demo ? service::serve_demo : service::serve)(options, listen, first_interruption());
  return kExitDone;
}

}  // namespace almanac
