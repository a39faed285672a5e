#pragma once

#include <condition_variable>
#include <thread>

#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/keeper.hpp"
#include "launcher/store/sqlite/outbox.hpp"

namespace almanac::service {

// Works off the outbox, a few readers at a time, by the same `publish` that a sync uses. A reader who fails is tried
// again later and later, and holds up no other.
class Courier {
 public:
  Courier(Keeper& keeper, NetworkOptions network) : keeper_(keeper), network_(std::move(network)) {}

  void start();
  void stop() { thread_ = std::jthread(); }

  void notice_a_change();

  // Returns once everyone who is in the outbox now has been tried.
  void deliver_now(const std::stop_token& stop);

  // How many changes have reached their readers since the start.
  std::int64_t delivered() const { return delivered_; }

 private:
  void work(const std::stop_token& stop);
  std::vector<OutboxEntry> next_entries(std::set<std::string>& awaited, bool is_urged);
  void deliver(const std::vector<OutboxEntry>& entries, const std::stop_token& stop);

  Keeper& keeper_;
  NetworkOptions network_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  bool has_news_ = false;
  std::uint64_t tickets_given_ = 1;  // The first is the start's, since the clock may have been set back.
  std::uint64_t tickets_served_ = 0;
  std::atomic<std::int64_t> delivered_ = 0;
  std::jthread thread_;
};

}  // namespace almanac::service
