#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace almanac {

// Must come before any other use of libsodium. Calling it again, or from several threads, does no harm.
void start_sodium();

// Not 0, and from the system's source of randomness.
std::uint64_t random_id();

// A seed for one purpose. The hash is one-way, so its holder cannot work back to `seed`, except by guessing.
std::uint64_t derive_seed(std::uint64_t seed, std::string_view purpose, std::string_view name = {});

// SplitMix64: eight bytes an agent, and the same stream with every standard library.
class Random {
 public:
  using result_type = std::uint64_t;

  explicit Random(std::uint64_t seed) : state_(seed) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }
  result_type operator()() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31U);
  }

  // Strictly between 0 and 1.
  double unit() { return (static_cast<double>((*this)() >> 12U) + 0.5) * 0x1p-52; }
  bool chance(double probability) { return unit() < probability; }
  std::size_t below(std::size_t count) { return (*this)() % count; }
  int between(int least, int most) { return least + static_cast<int>(below(most - least + 1)); }
  double normal(double mean, double deviation);

  template <class Sequence>
  void shuffle(Sequence& items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  std::uint64_t state_;
};

// 16 hexadecimal digits that stand for the text.
std::string digest_of(std::string_view text);

}  // namespace almanac
