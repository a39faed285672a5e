#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/support/files.hpp"

namespace almanac {

// The passwords of a netrc file. libcurl's own reader would hand the `default` entry's to any host that asks.
class Netrc {
 public:
  struct Entry {
    std::string host;
    std::string login;
    std::string password;
  };

  // With an empty path it is ~/.netrc, which may be missing.
  explicit Netrc(const Path& path);

  // With an empty login, the host's first entry.
  std::optional<Entry> find(const std::string& host, const std::string& login) const;
  const std::string& name() const { return name_; }

 private:
  std::string name_;
  std::vector<Entry> entries_;
};

}  // namespace almanac
