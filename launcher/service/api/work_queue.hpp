#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <thread>
#include <vector>

namespace almanac::service {

// A few threads, and a bounded line of jobs for them. Those that still wait when it ends are dropped.
class WorkQueue {
 public:
  WorkQueue(int threads, std::size_t longest_line);

  // False if the line is full. The job must not throw.
  bool add(std::function<void()> job);

 private:
  void work(const std::stop_token& stop);

  std::size_t longest_line_;
  std::mutex mutex_;
  std::condition_variable_any added_;
  std::deque<std::function<void()>> line_;
  std::vector<std::jthread> threads_;
};

}  // namespace almanac::service
