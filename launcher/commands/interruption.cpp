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
std::atomic<int> received{0};
std::atomic<std::int64_t> last_received_ms{0};

// Tools such as `timeout` signal both the process and its group: two signals in quick succession count as one.
void on_interruption(int /*signal*/) {
  timespec now{};
  ::clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (now_ms - last_received_ms.exchange(now_ms) < 100) return;
  if (deferrals == 0) ::_exit(kExitInterrupted);
  ++received;
}

}  // namespace

void exit_on_interruption() {
  struct sigaction action {};
  action.sa_handler = on_interruption;
  action.sa_flags = SA_RESTART;
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) ::sigaction(SIGHUP, &action, nullptr);  // Unless under nohup.
}

DeferInterruption::DeferInterruption() { ++deferrals; }
DeferInterruption::~DeferInterruption() { --deferrals; }

int interruptions() { return received; }

}  // namespace almanac
