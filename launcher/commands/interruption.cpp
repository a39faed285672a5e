#include "launcher/commands/interruption.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "common/support/errors.hpp"

namespace almanac {
namespace {

std::atomic<int> deferrals{0};
// Nothing registers a callback with these, so a request is a few atomic steps, and safe in a signal handler.
std::stop_source first_stop;
std::stop_source second_stop;
std::atomic<std::int64_t> last_received_ms{0};

// Tools such as `timeout` signal both the process and its group: two signals in quick succession count as one.
void on_interruption(int /*signal*/) {
  timespec now{};
  ::clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (now_ms - last_received_ms.exchange(now_ms) < 100) return;
  if (deferrals == 0) ::_exit(kExitInterrupted);
  if (!first_stop.request_stop()) second_stop.request_stop();
}

}  // namespace

void exit_on_interruption() {
  struct sigaction action {};
  action.sa_handler = on_interruption;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) ::sigaction(SIGHUP, &action, nullptr);  // Unless under nohup.
}

DeferInterruption::DeferInterruption() { ++deferrals; }
DeferInterruption::~DeferInterruption() { --deferrals; }

std::stop_token first_interruption() { return first_stop.get_token(); }

std::stop_token second_interruption() { return second_stop.get_token(); }

}  // namespace almanac
