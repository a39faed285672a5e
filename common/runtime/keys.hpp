#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "common/support/files.hpp"
#include "common/support/random.hpp"

namespace almanac {

// A host's secrets: its key for encrypted links, and the seed of its people's privacy noise.
struct HostKey {
  static HostKey generate();

  // In hexadecimal, as hosts files and configurations have it.
  std::string public_key() const;

  // For one person's privacy noise: the same after a restart, and known to nobody else.
  std::uint64_t noise_seed(const std::string& person) const;

  std::string secret_key;  // 32 bytes, for CURVE.
  std::uint64_t secret_seed = 0;
  std::map<std::string, std::uint64_t> kept_seeds;  // Of people who came from another host, and keep their noise.
};

// The 32 bytes that 64 hexadecimal digits stand for.
std::optional<std::string> decode_key(std::string_view digits);

std::string encode_key(std::string key);

}  // namespace almanac
