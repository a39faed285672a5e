#include "launcher/connectors/caldav/caldav_consignment.hpp"

#include "launcher/connectors/delivery/event_digest.hpp"

namespace almanac {

CaldavConsignment::CaldavConsignment(const Outgoing& outgoing, const Recipient& recipient, Ledger ledger, bool has_left)
    : Consignment(outgoing, recipient, std::move(ledger), has_left) {
  const std::vector<Parcel> all = parcels();
  forget_what_is_gone(all);
  for (const Parcel& parcel : all) {
    const auto entry = ledger_.entries.find(parcel.uid);
    // A calendar may have a meeting by import, so a cancellation goes even where nothing was delivered.
    const bool may_be_imported = !has_left && parcel.is_cancelled() && parcel.invites.back().time.ends > outgoing.now();
    if (entry == ledger_.entries.end() && !may_be_new(parcel) && !may_be_imported) continue;
    Due due = due_for(parcel);
    if (entry == ledger_.entries.end() || is_outdated(due)) {
      const char* kind = entry != ledger_.entries.end() && entry->second.has_had() ? kind_of_change(due) : "new";
      add(std::move(due), kind);
    } else if (!entry->second.copy) {
      entry->second.copy = due.delivered.copy;
      has_news_for_ledger_ = true;
    }
  }
}

CaldavConsignment::Due CaldavConsignment::due_for(const Parcel& parcel) const {
  const InvitationWriter& writer = outgoing_.writer();
  IcsComponent calendar = IcsComponent::parse(writer.calendar_of(parcel.invites));
  Ledger::Entry delivered{digest_of_events(calendar, true), Copy::of(parcel, writer.letterhead(), outgoing_.now())};
  return {parcel, std::move(calendar), std::move(delivered)};
}

// What is over is written again only to correct a time, and not because a name or the organizer has changed since.
bool CaldavConsignment::is_outdated(const Due& due) const {
  const Ledger::Entry& entry = ledger_.entries.at(due.parcel.uid);
  if (entry.digest == due.delivered.digest) return false;
  if (entry.digest.empty() || entry.digest == Ledger::Entry::kUnsure || due.parcel.has_time_after(outgoing_.now()))
    return true;
  if (due.parcel.sequence() == outgoing_.record().revision && outgoing_.record().follows_edits)
    return true;  // A copy is to be put back.
  if (!entry.copy) return !is_long_over(due.parcel);
  return !differences_between(*entry.copy, *due.delivered.copy, outgoing_.writer().letterhead(), outgoing_.now())
              .empty();
}

// A series that only gains dates as the plan rolls on should not look like news.
const char* CaldavConsignment::kind_of_change(const Due& due) const {
  const std::optional<Copy>& had = ledger_.entries.at(due.parcel.uid).copy;
  if (!had || !had->usual.series || had->is_cancelled()) return "changed";
  const std::vector<Difference> differences =
      differences_between(*had, *due.delivered.copy, outgoing_.writer().letterhead(), outgoing_.now());
  const auto is_later = [&](const Difference& one) { return one.period > had->last; };
  return !differences.empty() && std::ranges::all_of(differences, is_later) ? "extended" : "changed";
}

void CaldavConsignment::add(Due due, const char* kind) {
  const Copy& copy = *due.delivered.copy;
  const bool is_taken_out = !due.parcel.has_time_after(outgoing_.now()) && due.parcel.invites.back().cancelled;
  const char* removal = due.parcel.has_dropped_reader() ? "taken off" : "cancelled";
  add_item({is_taken_out ? removal : kind, copy.usual.title, letters_.start_of(copy)});
  due_.push_back(std::move(due));
}

void CaldavConsignment::find_calendar(HttpClient& client, const Cache& cache) {
  std::set<std::string> uids;
  for (const auto& entry : ledger_.entries) uids.insert(entry.first);
  for (const Due& due : due_) uids.insert(due.parcel.uid);
  target_ = find_target(client, cache, ledger_, uids);
}

bool CaldavConsignment::has_copies_with_others() const {
  return target_ &&
         std::ranges::any_of(target_->strays, [](const CaldavTarget::Stray& one) { return one.calendar.is_foreign; });
}

void CaldavConsignment::leave_copies_of(const CaldavConsignment& other) {
  if (!target_ || &other == this) return;
  for (CaldavTarget::Stray& stray : target_->strays) {
    const std::optional<Url> owner = other.target_ ? other.target_->calendar.owner : std::nullopt;
    const bool is_known_to_differ = owner && stray.calendar.owner && owner->text != stray.calendar.owner->text;
    if (stray.calendar.is_foreign && !is_known_to_differ)
      std::erase_if(stray.uids, [&](const std::string& uid) { return other.ledger_.entries.contains(uid); });
  }
}

void CaldavConsignment::put(HttpClient& client, const Cache& cache) {
  if (!target_) return;
  client.act_for(ledger_.recipient.contact.name, target_->address);
  const bool is_elsewhere = !ledger_.calendar.empty() && ledger_.calendar != target_->calendar.url.text;
  std::set<std::string> listed;
  for (const Due& due : due_) listed.insert(due.parcel.uid);
  for (const Parcel& parcel : is_elsewhere || !target_->strays.empty() ? parcels() : std::vector<Parcel>()) {
    const bool has_strayed = std::ranges::any_of(
        target_->strays, [&](const CaldavTarget::Stray& stray) { return stray.uids.contains(parcel.uid); });
    if (!listed.contains(parcel.uid) && (has_strayed || (is_elsewhere && may_be_new(parcel))))
      add(due_for(parcel), "refiled");
  }
  if (due_.empty()) {
    ledger_.calendar = target_->calendar.url.text;
    return outgoing_.store().save(ledger_);
  }
  CaldavWriter writer(client, cache, target_->calendar);
  std::vector<CaldavWriter> strays;
  for (const CaldavTarget::Stray& stray : target_->strays) strays.emplace_back(client, cache, stray.calendar);
  for (const Due& due : due_) {
    Ledger::Entry& entry = ledger_.entries[due.parcel.uid];
    entry.digest = entry.has_had() ? Ledger::Entry::kUnsure : "";
  }
  // A calendar that does not count is looked at again only as long as the ledger does not name another.
  if (strays.empty()) ledger_.calendar = target_->calendar.url.text;
  outgoing_.store().save(ledger_);
  deliver_each([&](std::size_t nth) {
    const bool has_changed = deliver(due_[nth], writer, strays);
    ledger_.entries[due_[nth].parcel.uid] = due_[nth].delivered;
    if (receipt.undelivered == 1) ledger_.calendar = target_->calendar.url.text;
    return has_changed;
  });
}

// A stray copy goes first, since some servers allow a UID only once in an account.
bool CaldavConsignment::deliver(const Due& due, CaldavWriter& writer, std::vector<CaldavWriter>& strays) const {
  const std::string& uid = due.parcel.uid;
  IcsComponent forerunner = writer.copy_of(due.parcel.volume.earlier_uid);
  bool has_changed = false;
  for (std::size_t nth = 0; nth < strays.size(); ++nth) {
    if (!target_->strays[nth].uids.contains(uid)) continue;
    if (!target_->strays[nth].calendar.is_foreign) forerunner = strays[nth].copy_of(uid);
    has_changed = strays[nth].remove(uid) || has_changed;
  }
  if (due.parcel.is_cancelled()) return writer.remove(uid) || has_changed;
  writer.put(uid, due.calendar, receipt.recipient.contact.email, forerunner);
  return true;
}

}  // namespace almanac
