#include "launcher/engine/run/request.hpp"

namespace almanac {

proto::Output Hosting::output() const {
  proto::Output output;
  output.set_log_level(log_level);
  output.set_trace(trace);

  return output;
}

proto::Network Hosting::network() const {
  proto::Network network;
  network.set_timeout_seconds(timeout_seconds);
  network.set_skip_missing(skip_missing);
  return network;
}

}  // namespace almanac
