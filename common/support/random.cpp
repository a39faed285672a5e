#include "common/support/random.hpp"

#include <sodium.h>

#include <array>
#include <boost/random/normal_distribution.hpp>

#include <fmt/core.h>
#include "common/support/errors.hpp"

namespace almanac {

void start_sodium() {
  static const bool has_started = sodium_init() >= 0;
  if (!has_started) throw RunError("libsodium cannot start. Check that this machine has a source of randomness.");
}

std::uint64_t random_id() {
  start_sodium();
  std::uint64_t id = 0;
  while (id == 0) randombytes_buf(&id, sizeof id);
  return id;
}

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

std::string digest_of(std::string_view text) { return fmt::format("{:016x}", derive_seed(0, "digest", text)); }

}  // namespace almanac
