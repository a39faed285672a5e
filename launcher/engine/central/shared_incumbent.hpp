#pragma once

#include <sys/mman.h>
#include <unistd.h>
#include <algorithm>
#include <atomic>
#include <span>

#include "launcher/engine/central/binary_program.hpp"

namespace almanac {

// The best solution and bound so far, in memory that the parent and the solver's process share.
class SharedIncumbent {
 public:
  // `file` is a file in memory that both have open.
  SharedIncumbent(int file, std::size_t columns)
      : columns_(columns),
        memory_(::ftruncate(file, static_cast<off_t>(bytes())) != 0
                    ? MAP_FAILED
                    : ::mmap(nullptr, bytes(), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)),
        header_(static_cast<Header*>(memory_)) {
    if (memory_ == MAP_FAILED) throw std::bad_alloc();
  }
  SharedIncumbent(const SharedIncumbent&) = delete;
  SharedIncumbent& operator=(const SharedIncumbent&) = delete;
  ~SharedIncumbent() { ::munmap(memory_, bytes()); }

  // The parent calls this, before the solver starts.
  void start_from(const std::vector<char>& start) {
    new (memory_) Header;
    std::ranges::copy(start, page(0).begin());
  }

  // Written to the spare page, so that a kill cannot leave half a solution.
  void post_solution(const double* values) {
    const int spare = 1 - header_->current_page;
    std::transform(values, values + columns_, page(spare).begin(),
                   [](double value) { return static_cast<char>(value > 0.5); });
    header_->current_page = spare;
  }
  void post_bound(double bound) { header_->bound = std::min<double>(header_->bound, bound); }
  void post_optimal() { header_->optimal = true; }

  BinarySolution read() const {
    const std::span<char> best = page(header_->current_page);
    return {{best.begin(), best.end()},
            header_->bound < kUnknown ? std::optional(header_->bound.load()) : std::nullopt,
            header_->optimal};
  }

  std::size_t columns() const { return columns_; }

 private:
  static constexpr double kUnknown = 1e30;
  struct Header {
    std::atomic<double> bound = kUnknown;
    std::atomic<int> current_page = 0;
    std::atomic<bool> optimal = false;
  };

  std::size_t bytes() const { return sizeof(Header) + 2 * columns_; }
  std::span<char> page(int number) const {
    return {static_cast<char*>(memory_) + sizeof(Header) + number * columns_, columns_};
  }

  std::size_t columns_;
  void* memory_;
  Header* header_;
};

}  // namespace almanac
