#include "launcher/connectors/network/netrc.hpp"

#include <algorithm>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "common/support/errors.hpp"
#include "common/support/source_text.hpp"
#include "common/support/text.hpp"

namespace almanac {
Netrc::Netrc(const Path& path) : name_(path.empty() ? "~/.netrc" : shown(path)) {
  constexpr std::size_t kLargestNetrc = std::size_t{1} << 20U;
  const char* home = std::getenv("HOME");
  const Path file = path.empty() && home != nullptr ? Path(home) / ".netrc" : path;
  if (std::error_code missing; path.empty() && !exists(file, missing)) return;
  std::istringstream words(narrowed_source(name_, read_file(file, kLargestNetrc)).text);
  for (std::string word, value; words >> word;) {
    word = lower_case(word);
    if (word.starts_with('#')) {
      std::getline(words, value);
    } else if (word == "default") {
      entries_.emplace_back();  // It has no host, and so is never found.
    } else if (word == "macdef") {
      while (std::getline(words, value) && !trimmed(value).empty()) continue;
    } else if (!(words >> std::quoted(value)) || (entries_.empty() && word != "machine") ||
               (word != "machine" && word != "login" && word != "password" && word != "account")) {
      const std::string read = words.str().substr(0, words.tellg());
      throw InputError(
          "{}:{}: write each entry as `machine HOST login NAME password SECRET`, with quotation marks around a "
          "password that has spaces.",
          name_, 1 + std::ranges::count(trimmed(read), '\n'));
    } else if (word == "machine") {
      entries_.push_back({lower_case(value)});
    } else if (word != "account") {
      (word == "login" ? entries_.back().login : entries_.back().password) = value;
    }
  }
}

std::optional<Netrc::Entry> Netrc::find(const std::string& host, const std::string& login) const {
  const auto found = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return !host.empty() && (entry.host == host || '[' + entry.host + ']' == host) &&
           (login.empty() || entry.login == login);
  });
  return found == entries_.end() ? std::nullopt : std::optional(*found);
}

}  // namespace almanac
