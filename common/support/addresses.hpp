#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace almanac {

// Addresses on the network, as far as they can be told from files without a library. An address may itself be a secret,
// so no message holds more of one than `shown_address` does.

// Whether the text begins with a scheme and "://".
bool is_address(std::string_view text);

// Its scheme and host, and "/..." for the rest.
std::string shown_address(std::string_view address);

// What is wrong with the address of a calendar or spreadsheet, or of a mail server, and the cure.
std::optional<std::string> fault_in_web_address(std::string_view address);
std::optional<std::string> fault_in_mail_server(std::string_view address);

bool is_email(std::string_view text);

}  // namespace almanac
