#include "launcher/connectors/network/workers.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace almanac {
std::vector<std::string> on_the_network(const NetworkOptions& options, std::size_t count,
                                        const std::function<void(std::size_t, HttpClient&)>& work,
                                        const std::function<void(std::size_t)>& done) {
  constexpr std::size_t kMostAtOnce = 8;  // More would only be told to wait by one server.
  std::vector<std::string> failures(count);
  std::deque<HttpClient> clients;
  while (clients.size() < std::min(count, kMostAtOnce)) clients.emplace_back(options);
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t ended = 0;
  const auto serve = [&](HttpClient& client) {
    for (std::size_t job = next++; job < count; job = next++) {
      try {
        work(job, client);
      } catch (const std::exception& error) {
        failures[job] = error.what();
      }
      const std::lock_guard lock(mutex);
      ++ended;
      changed.notify_one();
    }
  };
  std::vector<std::jthread> threads;
  threads.reserve(clients.size());
  for (HttpClient& client : clients) threads.emplace_back(serve, std::ref(client));
  std::unique_lock lock(mutex);
  changed.wait(lock, [&] {
    if (ended < count) done(ended);
    return ended == count;
  });
  lock.unlock();
  threads.clear();
  return failures;
}

}  // namespace almanac
