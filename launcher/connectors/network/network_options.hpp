#pragma once

#include <functional>
#include <stop_token>

#include "common/support/files.hpp"
#include "launcher/connectors/network/netrc.hpp"

namespace almanac {

// What a request for one address may use and reach. The default allows the least.
struct Permit {
  bool is_trusted = false;              // It may use the netrc file, and reach any host.
  std::vector<Netrc::Entry> passwords;  // They come before the netrc file's.
  // As "host" or "host:port": those that may have a loopback, private or link-local address.
  std::vector<std::string> allowed_hosts;
};

struct NetworkOptions {
  Path netrc;                   // By default ~/.netrc.
  Path ca_file;                 // The certificates to trust, in place of the system's.
  double timeout_seconds = 60;  // For one request.
  // For an address of a person or room, or for the mail server if `owner` is empty. Without it, all are trusted.
  std::function<Permit(const std::string& owner, const std::string& address)> permit;
  std::stop_token stop;  // It breaks transfers off.
};

}  // namespace almanac
