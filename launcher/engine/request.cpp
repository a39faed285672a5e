#include "launcher/engine/request.hpp"

#include "agents/strategies/alma/alma.hpp"
#include "agents/strategies/alma_learning/alma_learning.hpp"

namespace almanac {

proto::Settings default_settings(const std::string& strategy) {
  proto::Settings settings;
  settings.set_strategy(strategy);
  if (strategy.starts_with("alma")) *settings.mutable_alma() = tuned_alma_settings();
  if (strategy == "alma-learning") use_learning_defaults(settings);
  if (strategy == "market") settings.set_effort(1);
  if (strategy == "exact") settings.set_time_limit_seconds(60);
  return settings;
}

proto::Output RunRequest::output() const {
  proto::Output output;
  output.set_log_level(log_level);
  output.set_trace(trace);
  output.set_directory(trace_directory);
  return output;
}

proto::Network RunRequest::network() const {
  proto::Network network;
  network.set_timeout_seconds(timeout_seconds);
  network.set_skip_missing(skip_missing);
  return network;
}

}  // namespace almanac
