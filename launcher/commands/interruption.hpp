#pragma once

#include <stop_token>

namespace almanac {

// From now on SIGINT, SIGTERM and SIGHUP end the program with status 130, unless they are deferred.
void exit_on_interruption();

// While one of these lives, interruptions only request a stop, so that its owner can tidy up or keep what it has.
class DeferInterruption {
 public:
  DeferInterruption();
  DeferInterruption(const DeferInterruption&) = delete;
  DeferInterruption& operator=(const DeferInterruption&) = delete;
  ~DeferInterruption();
};

// Requested by the first interruption that is deferred.
std::stop_token first_interruption();
// Requested by the one after that.
std::stop_token second_interruption();

}  // namespace almanac
