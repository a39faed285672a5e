#include "launcher/service/api/work_queue.hpp"

namespace almanac::service {

WorkQueue::WorkQueue(int threads, std::size_t longest_line) : longest_line_(longest_line) {
  while (std::ssize(threads_) < threads) threads_.emplace_back([this](const std::stop_token& stop) { work(stop); });
}

bool WorkQueue::add(std::function<void()> job) {
  const std::lock_guard lock(mutex_);
  if (line_.size() >= longest_line_) return false;
  line_.push_back(std::move(job));
  added_.notify_one();
  return true;
}

void WorkQueue::work(const std::stop_token& stop) {
  for (;;) {
    std::unique_lock lock(mutex_);
    if (!added_.wait(lock, stop, [&] { return !line_.empty(); }) || stop.stop_requested()) return;
    const std::function<void()> job = std::move(line_.front());
    line_.pop_front();
    lock.unlock();
    job();
  }
}

}  // namespace almanac::service
