#include "common/support/random.hpp"

#include <sodium.h>

#include <array>
#include <boost/random/normal_distribution.hpp>
#include <string>

namespace almanac {

std::uint64_t derive_seed(std::uint64_t seed, std::string_view purpose, std::string_view name) {
  const std::string input = std::to_string(seed) + '/' + std::string(purpose) + '/' + std::string(name);
  std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
  crypto_hash_sha256(digest.data(), reinterpret_cast<const unsigned char*>(input.data()), input.size());
  std::uint64_t derived = 0;
  for (std::size_t i = 0; i < sizeof derived; ++i) derived = derived << 8U | digest.at(i);
  return derived;
}

double Random::normal(double mean, double deviation) {
  return boost::random::normal_distribution<double>(mean, deviation)(*this);
}

}  // namespace almanac
