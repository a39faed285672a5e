#pragma once

#include <array>
#include <map>
#include <mutex>
#include <string>

namespace almanac::service {

// How many requests each route has had, and how long they took, in Prometheus's format.
class RequestMetrics {
 public:
  // `route` is a pattern, so it names no person and no meeting.
  void count(const std::string& method, const std::string& route, int status, double seconds);
  std::string text() const;

 private:
  static constexpr std::array kBuckets{0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10.0};

  mutable std::mutex mutex_;
  std::map<std::tuple<std::string, std::string, int>, std::int64_t> counts_;
  std::array<std::int64_t, kBuckets.size() + 1> durations_{};
  double seconds_ = 0;
};

// The two lines that open a metric.
std::string metric_heading(const std::string& name, const char* type, const char* help);

}  // namespace almanac::service
