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

// With a name replaced by its address: ZeroMQ binds only to those.
std::string resolved_endpoint(const std::string& endpoint);

}  // namespace almanac
