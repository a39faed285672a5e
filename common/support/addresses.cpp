#include "common/support/addresses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::string_view kAfterScheme = "://";

std::string_view authority_of(std::string_view address) {
  address.remove_prefix(std::min(address.size(), address.find(kAfterScheme) + kAfterScheme.size()));
  return address.substr(0, address.find_first_of("/?#"));
}

std::optional<std::string> fault_in(std::string_view address, const std::vector<std::string>& schemes) {
  if (!is_address(address) || !is_in(lower_case(address.substr(0, address.find(':'))), schemes))
    return fmt::format("this address must begin with one of {}://.", joined(schemes, "://, "));
  const std::string_view authority = authority_of(address);
  if (const std::size_t at = authority.rfind('@'); at != std::string_view::npos && authority.find(':') < at)
    return "this address holds a password, and plans are passed around. Keep only the login, and put the password into "
           "~/.netrc.";
  // A password with / ? or # in it ends the authority early, and then looks like a port.
  const std::string_view host = authority.substr(authority.find_last_of("@]") + 1);
  if (const std::size_t colon = host.find(':');
      colon != std::string_view::npos && host.find_first_not_of("0123456789", colon + 1) != std::string_view::npos)
    return "what follows the : in this address is no port. If it is a password, take it out, and give it separately.";
  if (authority.empty() || std::ranges::any_of(address, [](unsigned char c) { return c < ' ' || c == 0x7F; }))
    return "this address has no host, or a line break. Copy it again.";
  return std::nullopt;
}

}  // namespace

bool is_address(std::string_view text) {
  const std::size_t end = text.find(kAfterScheme);
  return end != std::string_view::npos && end > 1 &&
         lower_case(text.substr(0, end)).find_first_not_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
}

std::string shown_address(std::string_view address) {
  const std::string_view authority = authority_of(address);
  return printable(
      fmt::format("{}://{}/...", address.substr(0, address.find(':')), authority.substr(authority.rfind('@') + 1)));
}

std::optional<std::string> fault_in_web_address(std::string_view address) {
  return fault_in(address, {"https", "http", "webcal", "webcals"});
}

std::optional<std::string> fault_in_mail_server(std::string_view address) {
  return fault_in(address, {"smtps", "smtp"});
}

bool is_email(std::string_view text) {
  return std::ranges::count(text, '@') == 1 && text.find_first_of(" ,;<>\"\\\n") == std::string_view::npos;
}

}  // namespace almanac
