#pragma once

#include <span>
#include <string>

#include "launcher/connectors/network/url.hpp"

namespace almanac {

// Whether a numeric IPv4 or IPv6 address belongs to the open internet. One that is loopback, private, link-local,
// multicast or reserved does not, nor one of IPv6 that carries such an address of IPv4, nor any other text.
bool is_public_ip(const std::string& ip);

// Whether the list has the URL's host, alone or with its port.
bool names_host_of(std::span<const std::string> hosts, const Url& url);

}  // namespace almanac
