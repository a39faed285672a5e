#pragma once

#include "launcher/service/api/dispatcher.hpp"

namespace almanac::service {

// One organisation's service, from its start to its stop: the keeper, the background work, and the API. It has no
// socket.
class Service {
 public:
  struct Options {
    Path data;
    std::string site;
    NetworkOptions network;
    std::function<Clock(const Zone&)> clock;  // A time that was typed may be in the organisation's zone.
    bool is_a_demo = false;                   // Anyone who reaches it may act as anyone.
  };

  explicit Service(const Options& options);
  ~Service();

  void take(HttpCall call, std::shared_ptr<ReplyChannel> channel) {
    dispatcher_->take(std::move(call), std::move(channel));
  }

  // Returns once all that is open has been planned.
  void plan_now() { planner_.plan_now(/*tidies=*/false, stop_.get_token()); }

  Clock clock() const { return clock_; }

  // Empty if there is an administrator.
  const std::string& set_up_link() const { return set_up_link_; }

 private:
  Keeper keeper_;
  Clock clock_;
  std::stop_source stop_;
  RunArchive runs_;
  Watchers watchers_;
  CalendarReader calendars_;
  Planner planner_;
  Courier courier_;
  std::string set_up_link_;
  std::unique_ptr<Services> services_;
  std::optional<Dispatcher> dispatcher_;
};

}  // namespace almanac::service
