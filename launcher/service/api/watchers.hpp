#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "launcher/service/http/messages.hpp"
#include "launcher/service/organisation/access.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// The clients that wait for something to happen: for a change of theirs to be planned, or for any that they may see.
// None of them holds a thread.
class Watchers {
 public:
  struct Wait {
    std::chrono::steady_clock::time_point deadline;
    std::function<bool(const Snapshot&)> is_over;
    std::function<void()> finish;  // It is also called at the deadline, and when the service stops. It must not throw.
  };

  explicit Watchers(Keeper& keeper) : keeper_(keeper) {}

  void start();
  void stop();

  void notice_a_change();
  void notice_a_calendar(const std::string& owner_id);

  void add(Wait wait);

  // Sends server-sent events for as long as the token is good. Throws a Rejection if the caller has too many streams.
  void subscribe(const Caller& caller, std::string token, const std::shared_ptr<ReplyChannel>& channel);

 private:
  struct Stream {
    std::string person;  // By id.
    std::string token;
    std::shared_ptr<ReplyChannel> channel;
    std::shared_ptr<const Snapshot> seen;
  };

  void work(const std::stop_token& stop);
  void send_events(std::list<Stream>& streams, const std::set<std::string>& calendars, bool sends_heartbeats);

  Keeper& keeper_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  bool has_news_ = false;
  std::set<std::string> calendars_;
  std::list<Wait> new_waits_;
  std::list<Stream> new_streams_;
  std::multimap<std::string, std::weak_ptr<ReplyChannel>> channels_;  // By person, for counting.
  std::jthread thread_;
};

}  // namespace almanac::service
