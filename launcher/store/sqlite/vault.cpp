#include "launcher/store/sqlite/vault.hpp"

#include <sodium.h>

#include <vector>

#include "common/support/errors.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

using Bytes = std::vector<unsigned char>;

const unsigned char* bytes_of(std::string_view text) { return reinterpret_cast<const unsigned char*>(text.data()); }

std::string in_hex(std::span<const unsigned char> bytes) {
  std::string text(2 * bytes.size() + 1, '\0');
  return sodium_bin2hex(text.data(), text.size(), bytes.data(), bytes.size());
}

// Empty if it is not hexadecimal.
Bytes from_hex(std::string_view text) {
  Bytes bytes(text.size() / 2 + 1);
  std::size_t size = 0;
  const bool is_sound =
      sodium_hex2bin(bytes.data(), bytes.size(), text.data(), text.size(), nullptr, &size, nullptr) == 0;
  bytes.resize(is_sound ? size : 0);
  return bytes;
}

std::string keyed_hash(std::string_view text, std::span<const unsigned char> key) {
  std::array<unsigned char, crypto_generichash_BYTES> hash{};
  crypto_generichash(hash.data(), hash.size(), bytes_of(text), text.size(), key.data(), key.size());
  return in_hex(hash);
}

}  // namespace

std::string random_text(std::size_t bytes) {
  start_sodium();
  Bytes random(bytes);
  randombytes_buf(random.data(), random.size());
  return in_hex(random);
}

std::string hash_of_token(std::string_view token) { return keyed_hash(token, {}); }

std::string Vault::new_key() { return random_text(crypto_secretbox_KEYBYTES); }

Vault::Vault(std::string_view key, const std::string& source) {
  start_sodium();
  const Bytes bytes = from_hex(trimmed(key));
  if (bytes.size() != key_.size())
    throw InputError("{} holds no key. Restore a backup, which brings the key back too.", source);
  std::ranges::copy(bytes, key_.begin());
}

std::string Vault::key() const { return in_hex(key_); }

std::string Vault::seal(std::string_view secret) const {
  Bytes box(crypto_secretbox_NONCEBYTES + crypto_secretbox_MACBYTES + secret.size());
  randombytes_buf(box.data(), crypto_secretbox_NONCEBYTES);
  crypto_secretbox_easy(&box[crypto_secretbox_NONCEBYTES], bytes_of(secret), secret.size(), box.data(), key_.data());
  return in_hex(box);
}

std::optional<std::string> Vault::open(std::string_view sealed) const {
  const Bytes box = from_hex(sealed);
  if (box.size() < crypto_secretbox_NONCEBYTES + crypto_secretbox_MACBYTES) return std::nullopt;
  std::string secret(box.size() - crypto_secretbox_NONCEBYTES - crypto_secretbox_MACBYTES, '\0');
  const int result =
      crypto_secretbox_open_easy(reinterpret_cast<unsigned char*>(secret.data()), &box[crypto_secretbox_NONCEBYTES],
                                 box.size() - crypto_secretbox_NONCEBYTES, box.data(), key_.data());
  return result == 0 ? std::optional(secret) : std::nullopt;
}

std::string Vault::signature_of(std::string_view text) const {
  std::array<unsigned char, crypto_generichash_KEYBYTES> signing_key{};
  crypto_kdf_derive_from_key(signing_key.data(), signing_key.size(), 1, "signing_", key_.data());
  return keyed_hash(text, signing_key);
}

}  // namespace almanac
