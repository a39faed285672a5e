#include "common/runtime/keys.hpp"

#include <sodium.h>

#include "common/support/errors.hpp"

namespace almanac {
namespace {

constexpr std::size_t kKeyBytes = crypto_scalarmult_BYTES;

unsigned char* as_bytes(std::string& text) { return reinterpret_cast<unsigned char*>(text.data()); }

}  // namespace

HostKey HostKey::generate() {
  HostKey host_key{std::string(kKeyBytes, '\0'), random_id()};
  randombytes_buf(host_key.secret_key.data(), kKeyBytes);
  return host_key;
}

std::string HostKey::public_key() const {
  std::string secret = secret_key;
  std::string key(kKeyBytes, '\0');
  if (crypto_scalarmult_base(as_bytes(key), as_bytes(secret)) != 0)
    throw RunError("the secret key is unusable. Make a new one.");
  return encode_key(key);
}

std::uint64_t HostKey::noise_seed(const std::string& person) const {
  return kept_seeds.contains(person) ? kept_seeds.at(person) : derive_seed(secret_seed, "person", person);
}

std::optional<std::string> decode_key(std::string_view digits) {
  std::string key(kKeyBytes, '\0');
  if (digits.size() != 2 * kKeyBytes ||
      sodium_hex2bin(as_bytes(key), kKeyBytes, digits.data(), digits.size(), nullptr, nullptr, nullptr) != 0)
    return std::nullopt;
  return key;
}

std::string encode_key(std::string key) {
  std::string digits(2 * key.size() + 1, '\0');
  return sodium_bin2hex(digits.data(), digits.size(), as_bytes(key), key.size());
}

}  // namespace almanac
