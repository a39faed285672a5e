#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <string>

namespace almanac::service {

// Lets each key do so much at once, and then one more for each pause that has passed.
class RateLimit {
 public:
  RateLimit(int burst, std::chrono::milliseconds pause) : allowance_(burst * pause), pause_(pause) {}

  bool allows(const std::string& key, std::chrono::steady_clock::time_point now = std::chrono::steady_clock::now());

 private:
  std::chrono::milliseconds allowance_;
  std::chrono::milliseconds pause_;
  std::mutex mutex_;
  std::map<std::string, std::chrono::steady_clock::time_point> paid_until_;
};

}  // namespace almanac::service
