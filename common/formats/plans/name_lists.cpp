#include "common/formats/plans/name_lists.hpp"

#include <array>

#include "common/formats/plans/mailboxes.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

constexpr std::array<std::string_view, 8> kSeparators{"\n", "\r", ";", "|", ",", " and ", "&", "/"};
constexpr std::size_t kComma = 4;

}  // namespace

void NameSplitter::add(const std::string& name) {
  if (!name.empty() && folded_.insert(folded(name)).second) names_.push_back(name);
}

bool NameSplitter::has(const std::string& name) const { return folded_.contains(folded(name)); }

std::vector<std::string> NameSplitter::names_in(const Field* field) const {
  std::vector<std::string> found;
  for (const Field* item : items_of(field)) {
    if (item->kind == Field::Kind::text || item->scalar()) split_text(item->text, 0, found);
  }
  return found;
}

// An address decides who is meant, and else the name before it. Outlook puts no quotation marks around `Berg, Ida`, so
// an unknown word before a name with an address is taken for a part of that name.
void NameSplitter::split_pasted(const std::string& text, std::vector<std::string>& found) const {
  const std::vector<Mailbox> mailboxes = parse_mailboxes(text);
  for (std::size_t nth = 0; nth < mailboxes.size(); ++nth) {
    Mailbox mailbox = mailboxes[nth];
    if (mailbox.address.empty() && nth + 1 < mailboxes.size() && !mailboxes[nth + 1].address.empty()) {
      const Mailbox whole{mailbox.name + ", " + mailboxes[nth + 1].name, mailboxes[nth + 1].address};
      if (has(whole.name) || !has(mailbox.name)) {
        mailbox = whole;
        ++nth;
      }
    }
    if (mailbox.address.empty()) {
      split_text(mailbox.name, kComma + 1, found);
    } else {
      found.push_back(has(mailbox.address) || mailbox.name.empty() ? mailbox.address : mailbox.name);
    }
  }
}

// Splits at the strongest separator first, and further only where a part is no known name. So "Rossi, Ana; Patel, Raj"
// is two people.
void NameSplitter::split_text(const std::string& text, std::size_t separator, std::vector<std::string>& found) const {
  if (trimmed(text).empty()) return;
  if (separator == kSeparators.size() || has(text)) {
    found.emplace_back(trimmed(text));
  } else if (separator == kComma && text.find_first_of("<\"") != std::string::npos) {
    split_pasted(text, found);
  } else {
    const std::string_view mark = kSeparators.at(separator);
    for (std::size_t from = 0, to = 0; from <= text.size(); from = to + mark.size()) {
      to = std::min(text.size(), text.find(mark, from));
      split_text(text.substr(from, to - from), separator + 1, found);
    }
  }
}

}  // namespace almanac
