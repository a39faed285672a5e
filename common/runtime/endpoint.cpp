#include "common/runtime/endpoint.hpp"

#include <arpa/inet.h>
#include <netdb.h>

#include <algorithm>
#include <array>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::string_view kTcp = "tcp://";

bool is_ipv6(const std::string& address) {
  in6_addr parsed{};
  return ::inet_pton(AF_INET6, address.c_str(), &parsed) == 1;
}

// The address without brackets, and the port if there is one.
std::pair<std::string, std::optional<std::string>> split_port(const std::string& place) {
  const std::size_t colon = place.rfind(':');
  const bool has_port = colon != std::string::npos && !is_ipv6(place) && !place.ends_with(']');
  std::string address = has_port ? place.substr(0, colon) : place;
  if (address.starts_with('[') && address.ends_with(']')) address = address.substr(1, address.size() - 2);
  return {address, has_port ? std::optional(place.substr(colon + 1)) : std::nullopt};
}

std::string address_in(const std::string& endpoint) { return split_port(endpoint.substr(kTcp.size())).first; }

// Returns getaddrinfo's error, or 0.
int look_up(const std::string& name, std::string& address) {
  int error = 0;
  for (const int family : {AF_INET, AF_INET6}) {
    const addrinfo wanted{.ai_family = family, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    error = ::getaddrinfo(name.c_str(), nullptr, &wanted, &found);
    if (error != 0) continue;
    std::array<char, NI_MAXHOST> digits{};
    ::getnameinfo(found->ai_addr, found->ai_addrlen, digits.data(), digits.size(), nullptr, 0, NI_NUMERICHOST);
    ::freeaddrinfo(found);
    address = digits.data();
    break;
  }
  return error;
}

}  // namespace

bool is_host_address(std::string_view address) {
  const std::string text(address);
  if (in_addr parsed{}; text.find_first_not_of("0123456789.") == std::string::npos)
    return ::inet_pton(AF_INET, text.c_str(), &parsed) == 1;
  const auto fits = [](unsigned char c) { return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_'; };
  return is_ipv6(text) || (text.size() < 254 && text.front() != '-' && std::ranges::all_of(text, fits));
}

std::string tcp_endpoint(const std::string& address, int port) {
  return is_ipv6(address) ? fmt::format("{}[{}]:{}", kTcp, address, port) : fmt::format("{}{}:{}", kTcp, address, port);
}

std::optional<std::string> moved_endpoint(const std::string& before, const std::string& place) {
  const auto [address, given_port] = split_port(place);
  const int port = parse_number<int>(given_port.value_or(before.substr(before.rfind(':') + 1))).value_or(0);
  if (!is_host_address(address) || port < 1 || port > UINT16_MAX) return std::nullopt;
  return tcp_endpoint(address, port);
}

std::string resolved_endpoint(const std::string& endpoint) {
  if (!endpoint.starts_with(kTcp)) return endpoint;
  const std::string address = address_in(endpoint);
  std::string digits;
  if (const int error = look_up(address, digits); error != 0) {
    throw RunError("cannot find the address of {}: {}. Correct it in the hosts file, or give --address.",
                   in_quotes(address), ::gai_strerror(error));
  }
  return moved_endpoint(endpoint, digits).value_or(endpoint);
}

bool needs_ipv6(const std::string& endpoint) {
  std::string digits = address_in(endpoint);
  return is_ipv6(digits) || (look_up(address_in(endpoint), digits) == 0 && is_ipv6(digits));
}

bool is_name_for_loopback(const std::string& endpoint) {
  const std::string name = address_in(endpoint);
  std::string digits;
  return name.find("localhost") == std::string::npos && look_up(name, digits) == 0 && digits != name &&
         (digits.starts_with("127.") || digits == "::1");
}

}  // namespace almanac
