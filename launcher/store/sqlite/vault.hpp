#pragma once

#include <array>
#include <optional>
#include <string>

#include "common/support/files.hpp"

namespace almanac {

// Encrypts what must be read again, such as a calendar's password, with a key that is not in the database.
class Vault {
 public:
  static std::string new_key();

  // The key is 64 hexadecimal digits. Throws InputError, which names `source`, if it is not.
  Vault(std::string_view key, const std::string& source);

  std::string key() const;
  std::string seal(std::string_view secret) const;

  // Nothing if it was sealed with another key, or has been changed.
  std::optional<std::string> open(std::string_view sealed) const;

  // A text that only a holder of the key can make of this one.
  std::string signature_of(std::string_view text) const;

 private:
  std::array<unsigned char, 32> key_{};
};

// Random text that is safe in an address.
std::string random_text(std::size_t bytes);

// What is stored in place of a token.
std::string hash_of_token(std::string_view token);

}  // namespace almanac
