#include "launcher/connectors/delivery/consignment.hpp"

#include <set>

#include "common/support/text.hpp"

namespace almanac {

Consignment::Consignment(const Outgoing& outgoing, const Recipient& recipient, Ledger ledger, bool has_left)
    : receipt{recipient},
      outgoing_(outgoing),
      letters_(outgoing, recipient.contact.name, Zone::named(recipient.zone).value_or(Zone())),
      ledger_(std::move(ledger)),
      has_left_(has_left) {}

void Consignment::pretend() {
  receipt.items = items_;
  receipt.undelivered = 0;
}

void Consignment::fail(const std::string& text, bool is_for_good) {
  failure_is_final_ = is_for_good && (failure_is_final_ || receipt.failure.empty());
  if (receipt.failure.empty()) receipt.failure = text;
}

void Consignment::close() {
  constexpr Seconds kPatience = 7 * kDay;
  if (has_left_ && !receipt.failure.empty()) {
    has_news_for_ledger_ = true;
    ledger_.failing_since = ledger_.failing_since.value_or(outgoing_.now());
    receipt.is_given_up = failure_is_final_ || outgoing_.now() >= *ledger_.failing_since + kPatience;
  } else if (std::exchange(ledger_.failing_since, std::nullopt)) {
    has_news_for_ledger_ = true;
  }
  if (receipt.is_given_up || (has_left_ && ledger_.entries.empty()))
    return outgoing_.store().remove_ledger(ledger_.recipient.contact.name);
  if (has_news_for_ledger_) outgoing_.store().save(ledger_);
}

bool Consignment::is_long_over(const Parcel& parcel) const {
  constexpr Seconds kWorthCorrecting = 35 * kDay;
  return parcel.invites.back().time.ends < outgoing_.now() - kWorthCorrecting;
}

void Consignment::add_item(Receipt::Item item) {
  items_.push_back(std::move(item));
  ++receipt.undelivered;
}

// A server may refuse one meeting and take the rest, but several refusals in a row mean that it takes none.
void Consignment::deliver_each(const std::function<bool(std::size_t)>& deliver) {
  constexpr int kMostRefusals = 3;
  has_news_for_ledger_ = true;
  for (std::size_t nth = 0, refusals = 0; nth < items_.size() && refusals < kMostRefusals; ++nth) {
    try {
      if (deliver(nth)) receipt.items.push_back(items_[nth]);
      --receipt.undelivered;
      refusals = 0;
    } catch (const RunError& error) {
      fail(fmt::format("{}: {}", in_quotes(items_[nth].title), error.what()), is_final(error));
      ++refusals;
    }
  }
  outgoing_.store().save(ledger_);
  has_news_for_ledger_ = false;
}

// An event that the record has forgotten is never delivered again, so its entry would only make the ledger grow.
void Consignment::forget_what_is_gone(const std::vector<Parcel>& parcels) {
  std::set<std::string_view> uids;
  for (const Parcel& parcel : parcels) uids.insert(parcel.uid);
  const auto is_to_come = [&](const auto& occurrence) { return occurrence.second.time.ends > outgoing_.now(); };
  const auto is_gone = [&](const std::pair<const std::string, Ledger::Entry>& item) {
    const std::optional<Copy>& copy = item.second.copy;
    return !uids.contains(item.first) &&
           (!copy || std::ranges::none_of(copy->occurrences(outgoing_.writer().zone_of(copy->usual)), is_to_come));
  };
  if (std::erase_if(ledger_.entries, is_gone) > 0) has_news_for_ledger_ = true;
}

}  // namespace almanac
