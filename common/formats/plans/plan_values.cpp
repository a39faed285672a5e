#include "common/formats/plans/plan_values.hpp"

#include <fmt/core.h>

#include <set>

#include "common/explain/mistake_text.hpp"
#include "common/formats/plans/mailboxes.hpp"
#include "common/support/addresses.hpp"
#include "common/support/text.hpp"
#include "common/time/zones/zone_names.hpp"

namespace almanac {

std::string text_of(const Field* field) { return field == nullptr ? "" : field->scalar().value_or(""); }

std::optional<std::size_t> word_among(const Field* field, const std::vector<std::string>& words) {
  return parsed(field, [&](const std::string& typed) {
    for (std::size_t word = 0; word < words.size(); ++word) {
      if (plain_key(words[word]) == plain_key(typed)) return word;
    }
    throw Misspelling(fmt::format("{} is not one of {}.{}", in_quotes(typed), joined(words), suggestion(typed, words)));
  });
}

std::optional<Zone> zone_of(const Field* field) {
  return parsed(field, [](const std::string& name) {
    if (const std::optional<Zone> zone = Zone::named(name)) return *zone;
    throw Misspelling(fmt::format("unknown time zone {}.{} Write an IANA name, such as Europe/Vienna.", in_quotes(name),
                                  zone_suggestion(name)));
  });
}

std::string address_of(const Field* field) {
  std::string address = text_of(field);
  // As it is copied from a mail program, or from a link.
  if (const std::vector<Mailbox> pasted = parse_mailboxes(address); pasted.size() == 1 && !pasted[0].address.empty())
    address = pasted[0].address;
  if (lower_case(address).starts_with("mailto:")) address.erase(0, address.find(':') + 1);
  if (!address.empty() && !is_email(address)) field->complain(text_of(Mistake{Wrong::not_an_email, {}, {address}}));
  return address;
}

DateOrder date_order_of(const Field* field) {
  const std::optional<std::size_t> order = word_among(field, {"day-first", "month-first"});
  if (!order) return DateOrder::unknown;
  return *order == 0 ? DateOrder::day_first : DateOrder::month_first;
}

DateOrder order_shown_in(const std::vector<const Field*>& entries, const std::vector<std::string>& keys) {
  std::set<DateOrder> orders;
  for (const Field* entry : entries) {
    for (const std::string& key : keys) {
      if (const Field* date = entry->find(key)) orders.insert(order_shown_by(date->text));
    }
  }
  orders.erase(DateOrder::unknown);
  return orders.size() == 1 ? *orders.begin() : DateOrder::unknown;
}

}  // namespace almanac
