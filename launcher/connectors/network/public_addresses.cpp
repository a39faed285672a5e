#include "launcher/connectors/network/public_addresses.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <array>

#include "common/support/text.hpp"

namespace almanac {
namespace {

using IpBytes = std::array<unsigned char, 16>;

bool is_within(const IpBytes& ip, int family, const char* network, int bits) {
  IpBytes first{};
  ::inet_pton(family, network, first.data());
  for (int bit = 0; bit < bits; ++bit) {
    if (((ip.at(bit / 8) ^ first.at(bit / 8)) & (0x80U >> (bit % 8))) != 0) return false;
  }
  return true;
}

// By IANA's registry of special-purpose addresses. `at` is where the four bytes begin.
bool is_public_ipv4(const IpBytes& bytes, std::ptrdiff_t at) {
  static const std::vector<std::pair<const char*, int>> special{
      {"0.0.0.0", 8},       {"10.0.0.0", 8},     {"100.64.0.0", 10}, {"127.0.0.0", 8},    {"169.254.0.0", 16},
      {"172.16.0.0", 12},   {"192.0.0.0", 24},   {"192.0.2.0", 24},  {"192.168.0.0", 16}, {"198.18.0.0", 15},
      {"198.51.100.0", 24}, {"203.0.113.0", 24}, {"224.0.0.0", 3}};
  IpBytes ip{};
  std::copy_n(bytes.begin() + at, 4, ip.begin());
  return std::ranges::none_of(special,
                              [&](const auto& block) { return is_within(ip, AF_INET, block.first, block.second); });
}

}  // namespace

bool is_public_ip(const std::string& ip) {
  IpBytes bytes{};
  if (::inet_pton(AF_INET, ip.c_str(), bytes.data()) == 1) return is_public_ipv4(bytes, 0);
  if (::inet_pton(AF_INET6, ip.c_str(), bytes.data()) != 1) return false;
  const auto is_in_block = [&](const char* network, int bits) { return is_within(bytes, AF_INET6, network, bits); };
  // Mapped, NAT64 and 6to4 addresses lead to the IPv4 address within them.
  if (is_in_block("::ffff:0:0", 96) || is_in_block("64:ff9b::", 96)) return is_public_ipv4(bytes, 12);
  if (is_in_block("2002::", 16)) return is_public_ipv4(bytes, 2);
  return is_in_block("2000::", 3) && !is_in_block("2001::", 23) && !is_in_block("2001:db8::", 32);
}

bool names_host_of(std::span<const std::string> hosts, const Url& url) {
  return std::ranges::any_of(hosts, [&](const std::string& host) {
    return equal_ignoring_case(host, url.host) || equal_ignoring_case(host, url.host + ':' + url.port);
  });
}

}  // namespace almanac
