#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace almanac {

// An IPv4 or IPv6 address or a DNS name, and nothing that could mean more to ZeroMQ or to a shell.
bool is_host_address(std::string_view address);

std::string tcp_endpoint(const std::string& address, int port);

// The endpoint for "ADDRESS:PORT", or for "ADDRESS" at the port of `before`.
std::optional<std::string> moved_endpoint(const std::string& before, const std::string& place);

// With a name replaced by its address, since ZeroMQ binds only to those. IPv4 comes first.
std::string resolved_endpoint(const std::string& endpoint);

// Whether it is reached over IPv6: it has such an address, or a name that has only such.
bool needs_ipv6(const std::string& endpoint);

// Whether it has a name, other than localhost, that leads only to this machine. Debian sets up a host's own name so.
bool is_name_for_loopback(const std::string& endpoint);

}  // namespace almanac
