#include "launcher/service/serve.hpp"

#include <malloc.h>

#include <csignal>

#include "launcher/service/http/http_server.hpp"
#include "launcher/service/work/service_log.hpp"

namespace almanac::service {
namespace {

// The stop comes from a signal handler, which can wake no thread.
constexpr auto kBetweenLooks = std::chrono::milliseconds(50);

void serve_until_interrupted(Service::Options& options, HttpServer& server,
                             const std::function<bool()>& is_interrupted) try {
  Service service(options);
  options.clock = [clock = service.clock()](const Zone& /*zone*/) { return clock; };
  server.set_handler(
      [&](HttpCall call, std::shared_ptr<ReplyChannel> channel) { service.take(std::move(call), std::move(channel)); });
  if (!service.set_up_link().empty())
    fmt::print("There is no administrator yet. To become the first, open this link within a day:\n  {}\n",
               service.set_up_link());
  fmt::print("Serving {} on http://{}\n", shown(options.data), server.address());
  if (options.is_a_demo)
    fmt::print(
        "This is a demo with an invented company. Open {} and choose who to be.\nCtrl-C ends it, and nothing is "
        "kept.\n",
        options.site);
  std::fflush(stdout);
  while (!is_interrupted()) std::this_thread::sleep_for(kBetweenLooks);
  server.set_handler(nullptr);
} catch (const FolderInUse&) {  // A command has just taken it.
}

}  // namespace

void serve(Service::Options options, const std::string& listen, const std::stop_token& stop) {
  FolderLock serving(options.data, FolderLock::Kind::serving);
  if (!serving.try_to_take())
    throw InputError("{} is being served already. Stop that service first, or give another --data.",
                     shown(options.data));
  const FolderLock takeover(options.data, FolderLock::Kind::takeover);
  const Netrc passwords(options.network.netrc);  // A mistake in that file is told now.
  // Each of glibc's arenas keeps what its threads have freed, and by default there are eight for each core.
  ::mallopt(M_ARENA_MAX, 2);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);  // A write past a limit on files' sizes then fails, as on a full disk.
  start_log("serve", options.is_a_demo ? "warn" : "info");
  HttpServer server(listen);
  if (options.site.empty()) options.site = "http://" + server.address();
  while (!stop.stop_requested()) {
    if (!takeover.is_held_by_another())
      serve_until_interrupted(options, server, [&] { return stop.stop_requested() || takeover.is_held_by_another(); });
    std::this_thread::sleep_for(kBetweenLooks / 5);
  }
  log_info("Stopped.");
}

}  // namespace almanac::service
