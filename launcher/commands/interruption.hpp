#pragma once

namespace almanac {

// From now on SIGINT, SIGTERM and SIGHUP end the program with status 130, unless they are deferred.
void exit_on_interruption();

// While one of these lives, interruptions are only counted, so that its owner can tidy up or keep what it has.
class DeferInterruption {
 public:
  DeferInterruption();
  DeferInterruption(const DeferInterruption&) = delete;
  DeferInterruption& operator=(const DeferInterruption&) = delete;
  ~DeferInterruption();
};

int interruptions();

}  // namespace almanac
