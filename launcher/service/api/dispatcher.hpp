#pragma once

#include "launcher/service/api/routes.hpp"

namespace almanac::service {

// Takes each request to its route's handler, and its reply back. On the way it finds out who is asking, and has the
// route's rule, the limits and `?wait` applied. So no handler can forget them.
class Dispatcher {
 public:
  explicit Dispatcher(Services& services) : services_(services) {}

  // An `HttpHandler`.
  void take(HttpCall http, std::shared_ptr<ReplyChannel> channel);

 private:
  using Started = std::chrono::steady_clock::time_point;

  void start(const std::shared_ptr<Call>& call, Started started);
  void run(const std::shared_ptr<Call>& call, Started started);
  static void finish(Call& call, Started started, const std::function<Reply()>& make_reply);

  Services& services_;
  RateLimit changes_{2000, std::chrono::milliseconds(10)};
  RateLimit slow_changes_{2000, std::chrono::milliseconds(500)};
  RateLimit trials_{200, std::chrono::milliseconds(100)};
  RateLimit strangers_{600, std::chrono::milliseconds(100)};

  // In the order of the lanes, after the first.
  std::array<WorkQueue, 5> queues_{{{2, 1000}, {4, 1000}, {4, 200}, {2, 50}, {2, 10}}};
};

}  // namespace almanac::service
