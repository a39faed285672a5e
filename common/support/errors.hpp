#pragma once

#include <fmt/core.h>

#include <functional>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace almanac {

enum ExitStatus : int { kExitDone = 0, kExitFailed = 1, kExitBadInput = 2, kExitInterrupted = 130 };

// Ends the program with a message for the user and an exit status.
template <ExitStatus Status>
class Failure : public std::runtime_error {
 public:
  template <class... Args>
  explicit Failure(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

using InputError = Failure<kExitBadInput>;  // The message names the file, the place and the cure.
using RunError = Failure<kExitFailed>;
using Interrupted = Failure<kExitInterrupted>;

}  // namespace almanac
