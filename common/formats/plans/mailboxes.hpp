#pragma once

#include <string>
#include <string_view>
#include <vector>

// People as mail programs copy them: `"Berg, Ida" <ida@example.org>, Olaf Lund <olaf@example.org>`.
namespace almanac {

struct Mailbox {
  std::string name;     // Without its quotation marks.
  std::string address;  // Empty if the text gives only a name.
};

// Splits at each comma outside quotation marks, and after each address.
std::vector<Mailbox> parse_mailboxes(std::string_view text);

}  // namespace almanac
