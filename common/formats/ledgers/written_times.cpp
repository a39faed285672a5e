#include "common/formats/ledgers/written_times.hpp"

#include <algorithm>

#include "common/formats/ledgers/ledger_json.hpp"
#include "common/record/volumes.hpp"
#include "common/support/atomic_folder.hpp"
#include "common/support/lists.hpp"
#include "common/time/zones/zone.hpp"

namespace almanac {

WrittenTimes::WrittenTimes(std::vector<Ledger> ledgers, const Interval& window)
    : ledgers_(std::move(ledgers)), window_{window.begins - kShownBefore, window.ends + kShownAfter} {}

WrittenTimes::WrittenTimes(const Path& results, const Interval& window) : WrittenTimes(std::vector<Ledger>(), window) {
  try {
    if (!results.empty()) ledgers_ = read_ledgers(results / (std::string(kOwnPrefix) + kLedgerFolder));
  } catch (const InputError&) {  // `publish` reports a damaged ledger. Until it is mended, no edit is noticed.
  }
}

std::optional<CalendarContents::Times> WrittenTimes::in_calendars_of(const std::string& owner,
                                                                     std::span<const std::string> addresses) const {
  const auto is_read = [&](const Ledger& ledger) {
    const Recipient& recipient = ledger.recipient;
    return recipient.way == Delivery::caldav && !recipient.addresses.empty() &&
           std::ranges::all_of(recipient.addresses,
                               [&](const std::string& address) { return is_in(address, addresses); });
  };
  // Until the next delivery, someone with a new name has their ledger under the old one.
  auto ledger = std::ranges::find(ledgers_, owner, [](const Ledger& one) { return one.recipient.contact.name; });
  if (ledger == ledgers_.end() && std::ranges::count_if(ledgers_, is_read) == 1)
    ledger = std::ranges::find_if(ledgers_, is_read);
  if (ledger == ledgers_.end() || !is_read(*ledger)) return std::nullopt;

  CalendarContents::Times times;
  std::optional<IcsZone> clock;
  for (const auto& [uid, entry] : ledger->entries) {
    if (!entry.copy || entry.digest.empty() || entry.digest == Ledger::Entry::kUnsure) continue;
    const std::optional<Zone> zone = Zone::named(entry.copy->zone);
    if (!zone) continue;
    if (!clock || clock->name() != entry.copy->zone)
      clock.emplace(Letterhead{.zone = entry.copy->zone, .clock_changes = zone->changes_within(window_)});
    for (const auto& [period, occurrence] : entry.copy->occurrences(*clock)) {
      if (occurrence.time.begins >= window_.begins && occurrence.time.ends <= window_.ends)
        times.emplace(without_volume(uid), occurrence.time);
    }
  }
  return times;
}

}  // namespace almanac
