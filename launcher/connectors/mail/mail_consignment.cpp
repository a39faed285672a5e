#include "launcher/connectors/mail/mail_consignment.hpp"

#include "common/record/renaming.hpp"
#include "launcher/connectors/delivery/event_digest.hpp"
#include "launcher/connectors/mail/itip.hpp"

namespace almanac {

MailConsignment::MailConsignment(const Outgoing& outgoing, const Recipient& recipient, Ledger ledger, bool has_left,
                                 const std::set<std::string>& open_uids)
    : Consignment(outgoing, recipient, std::move(ledger), has_left) {
  const Letterhead& letterhead = outgoing.writer().letterhead();
  std::vector<Parcel> all = parcels();
  forget_what_is_gone(all);
  for (Parcel& parcel : all) {
    if (!ledger_.entries.contains(parcel.uid) && !may_be_new(parcel)) continue;
    const auto open = recipient.open_series.find(parcel.invites.front().uid);
    const bool is_theirs = open != recipient.open_series.end();
    parcel.goes_on_without_reader = !is_theirs && open_uids.contains(parcel.invites.front().uid);
    Due due{parcel, Copy::of(parcel, letterhead, outgoing.now(), is_theirs ? &open->second : nullptr)};
    const Holding holding = holding_of(parcel);
    due.updates = updates_for(holding, parcel, due.wanted, letterhead, outgoing.now());
    if (due.updates.empty()) continue;
    Update& first = due.updates.front();
    if (first.kind == Update::Kind::invitation && holding.is_unknown && ledger_.entries[parcel.uid].has_had())
      first.kind = Update::Kind::revision;
    add_item(item_for(due));
    due_.push_back(std::move(due));
  }
}

// A ledger of version 1 has only a digest. If that is the parcel's, the reader has just that.
Holding MailConsignment::holding_of(const Parcel& parcel) {
  const auto found = ledger_.entries.find(parcel.uid);
  if (found == ledger_.entries.end()) return {};
  Ledger::Entry& entry = found->second;
  if (entry.copy || (entry.unsure && entry.digest.empty())) return {entry.copy, entry.unsure};
  const InvitationWriter& writer = outgoing_.writer();
  const std::string digest = digest_of_events(IcsComponent::parse(writer.calendar_of(parcel.invites)), false);
  if (entry.unsure || (entry.digest != digest && !is_long_over(parcel))) return {std::nullopt, entry.unsure, true};
  entry = {.copy = Copy::of(parcel, writer.letterhead(), outgoing_.now())};
  entry.copy->usual.sequence = parcel.sequence();
  has_news_for_ledger_ = true;
  return {entry.copy};
}

Receipt::Item MailConsignment::item_for(const Due& due) const {
  const Update& first = due.updates.front();
  const bool is_one_date =
      due.updates.size() == 1 && (first.kind == Update::Kind::occurrence || first.kind == Update::Kind::omission);
  const Invite& shown = is_one_date ? first.after.exceptions.at(first.differences.front().period) : first.after.usual;
  Receipt::Item item{first.kind == Update::Kind::invitation ? "new" : "changed", shown.title,
                     is_one_date ? letters_.start_of(shown) : letters_.start_of(first.after)};
  if (first.takes_out() && due.updates.size() == 1)
    item.kind =
        is_in(cause_of(first, due.parcel, outgoing_.is_of_a_host()), std::array{Cause::not_needed, Cause::absent})
            ? "taken off"
            : "cancelled";
  return item;
}

void MailConsignment::post(Mailer& mailer) {
  deliver_each([&](std::size_t nth) {
    for (const Update& update : due_[nth].updates) post(due_[nth], update, mailer);
    return true;
  });
}

void MailConsignment::post(const Due& due, const Update& update, Mailer& mailer) {
  const std::string& uid = due.parcel.uid;
  const bool is_known = ledger_.entries.contains(uid);
  Ledger::Entry& entry = ledger_.entries[uid];
  const Ledger::Entry before = entry;
  entry.unsure = update.after;
  outgoing_.store().save(ledger_);  // With the last one's arrival.
  const Contact reader{name_in_person(receipt.recipient.contact.name), receipt.recipient.contact.email};
  try {
    mailer.send(mail_for(update, due.parcel, before.copy, due.wanted, reader, outgoing_, letters_));
  } catch (const std::runtime_error&) {
    // Or they could later be told of the cancellation of a meeting that they never heard of.
    if (!mailer.may_have_arrived()) is_known ? void(entry = before) : void(ledger_.entries.erase(uid));
    throw;
  }
  entry = {.copy = update.after};
}

}  // namespace almanac
