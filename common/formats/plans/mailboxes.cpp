#include "common/formats/plans/mailboxes.hpp"

#include <utility>

#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string bare_name(std::string_view text) {
  text = trimmed(text);
  for (const std::string_view conjunction : {"and ", "& "}) {
    if (text.starts_with(conjunction)) text = trimmed(text.substr(conjunction.size()));
  }
  const bool is_quoted = text.size() > 1 && text.front() == text.back() && (text[0] == '"' || text[0] == '\'');
  return std::string(is_quoted ? trimmed(text.substr(1, text.size() - 2)) : text);
}

}  // namespace

std::vector<Mailbox> parse_mailboxes(std::string_view text) {
  std::vector<Mailbox> found;
  std::string name;
  const auto end_mailbox = [&](std::string_view address) {
    Mailbox mailbox{bare_name(std::exchange(name, {})), std::string(trimmed(address))};
    if (!mailbox.name.empty() || !mailbox.address.empty()) found.push_back(std::move(mailbox));
  };
  bool is_in_quotes = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    is_in_quotes = is_in_quotes != (text[at] == '"');
    const std::size_t close = !is_in_quotes && text[at] == '<' ? text.find_first_of("<>", at + 1) : std::string::npos;
    if (close != std::string::npos && text[close] == '>') {
      end_mailbox(text.substr(at + 1, close - at - 1));
      at = close;
    } else if (text[at] == ',' && !is_in_quotes) {
      end_mailbox({});
    } else {
      name += text[at];
    }
  }
  end_mailbox({});
  return found;
}

}  // namespace almanac
