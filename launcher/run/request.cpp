#include "launcher/run/request.hpp"

#include "agents/strategies/alma/alma.hpp"

namespace almanac {

proto::Settings default_settings(const std::string& strategy) {
  proto::Settings settings;
  settings.set_strategy(strategy);
  *settings.mutable_alma() = tuned_alma_settings();
  return settings;
}

proto::Network RunRequest::network() const {
  proto::Network network;
  network.set_timeout_seconds(timeout_seconds);
  network.set_skip_missing(skip_missing);
  return network;
}

}  // namespace almanac
