#pragma once

#include <string>
#include <string_view>

namespace almanac {

// A parsed address, with its login apart.
struct Url {
  // webcal stands for https. Throws RunError if it cannot be read.
  static Url parse(const std::string& address);

  // Where a link or a redirect in this one's answer leads. It keeps the login. Throws RunError for one that is not HTTP
  // or HTTPS, that gives up TLS, or that leads from another machine to this one.
  Url followed(const std::string& reference) const;

  bool is_loopback() const;
  bool has_origin_of(const Url& other) const {
    return scheme == other.scheme && host == other.host && port == other.port;
  }
  std::string shown() const;

  std::string text;  // Without the login.
  std::string scheme;
  std::string login;
  std::string host;
  std::string port;
  std::string path;  // Decoded, so that two spellings of it are equal.
};

}  // namespace almanac
