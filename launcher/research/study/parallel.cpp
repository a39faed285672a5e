#include "launcher/research/study/parallel.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <vector>

#include "launcher/engine/cluster/resources.hpp"

namespace almanac {

void run_on_every_core(const Study& study, const std::string& title, std::size_t count,
                       const std::function<void(std::size_t)>& job) {
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  const auto work = [&] {
    try {
      for (std::size_t number = next++; number < count && !study.environment.asked_to_end(); number = next++, ++done)
        job(number);
    } catch (...) {
      next = count;
      throw;
    }
  };
  std::vector<std::future<void>> workers(usable_cores());
  for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);

  for (std::future<void>& worker : workers) {
    while (worker.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
      study.show_status(fmt::format("{}: {} of {} runs", title, done.load(), count));
    }
  }
  for (std::future<void>& worker : workers) worker.get();
  study.environment.check();
}

}  // namespace almanac
