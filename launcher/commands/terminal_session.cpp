#include "launcher/commands/terminal_session.hpp"

#include "common/terminal/standard_error.hpp"

namespace almanac {
namespace {

Environment interruptible() {
  return {.stop = first_interruption(), .abandon = second_interruption(), .notice = print_notice};
}

}  // namespace

Environment TerminalSession::for_one_run() {
  Environment environment = interruptible();
  environment.progress = [this](const Standing& standing, std::size_t meetings) { progress_.show(standing, meetings); };
  environment.status = [this](const std::string& status) { show(status); };
  environment.on_step = [this](Environment::Step step) {
    if (step == Environment::Step::preparing) deferred_.reset();
    if (step == Environment::Step::running && !deferred_) deferred_.emplace();
  };
  return environment;
}

Study TerminalSession::for_a_study() {
  if (!deferred_) deferred_.emplace();
  return {interruptible(), [this](const std::string& status) { show(status); }};
}

}  // namespace almanac
