#include "launcher/service/api/request_metrics.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace almanac::service {

std::string metric_heading(const std::string& name, const char* type, const char* help) {
  return fmt::format("# HELP almanac_{0} {2}\n# TYPE almanac_{0} {1}\n", name, type, help);
}

void RequestMetrics::count(const std::string& method, const std::string& route, int status, double seconds) {
  const std::lock_guard lock(mutex_);
  ++counts_[{method, route, status}];
  ++durations_.at(std::ranges::lower_bound(kBuckets, seconds) - kBuckets.begin());
  seconds_ += seconds;
}

std::string RequestMetrics::text() const {
  const std::lock_guard lock(mutex_);
  std::string text = metric_heading("http_requests_total", "counter", "Requests that were answered.");
  for (const auto& [labels, count] : counts_)
    text += fmt::format("almanac_http_requests_total{{method=\"{}\",route=\"{}\",status=\"{}\"}} {}\n",
                        std::get<0>(labels), std::get<1>(labels), std::get<2>(labels), count);
  text += metric_heading("http_request_seconds", "histogram", "From a whole request to its reply.");
  std::int64_t count = 0;
  for (std::size_t bucket = 0; bucket < durations_.size(); ++bucket)
    text += fmt::format("almanac_http_request_seconds_bucket{{le=\"{}\"}} {}\n",
                        bucket < kBuckets.size() ? fmt::to_string(kBuckets.at(bucket)) : "+Inf",
                        count += durations_.at(bucket));
  return text +
         fmt::format("almanac_http_request_seconds_sum {}\nalmanac_http_request_seconds_count {}\n", seconds_, count);
}

}  // namespace almanac::service
