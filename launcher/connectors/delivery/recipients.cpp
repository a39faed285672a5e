#include "launcher/connectors/delivery/recipients.hpp"

#include <set>

#include "common/record/renaming.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

Recipient given_recipient(const std::string& name, const std::string& address, const Outgoing& outgoing) {
  const std::map<std::string, std::string>& emails = outgoing.writer().letterhead().emails;
  return {{name, emails.contains(name) ? emails.at(name) : ""},
          outgoing.store().zone_of(name),
          Delivery::caldav,
          {address}};
}

// By name, the addresses from `--to`, whether now or earlier.
std::map<std::string, Recipient> given_recipients(const PublishJob& job, const Outgoing& outgoing,
                                                  const Deliveries& deliveries, const std::vector<Ledger>& ledgers) {
  std::set<std::string> listed;
  for (const Recipient& recipient : deliveries.recipients) listed.insert(recipient.contact.name);
  std::map<std::string, Recipient> given;
  for (const Ledger& ledger : ledgers) {
    const Recipient& recipient = ledger.recipient;
    const std::string& name = recipient.contact.name;
    if (!outgoing.store().has_reader(name)) continue;
    if (ledger.is_given && (outgoing.is_of_a_host() || listed.empty() || listed.contains(name)))
      given[name] = recipient;
    // Version 1 did not mark such a ledger. But on a host, nothing else makes one for a person whom no list names.
    if (!ledger.is_given && outgoing.is_of_a_host() && !listed.contains(name) && recipient.way == Delivery::caldav &&
        ledger.calendar.empty() && !ledger.entries.empty())
      given[name] = given_recipient(name, recipient.addresses.at(0), outgoing);
  }
  for (const auto& [name, address] : job.calendars) {
    if (!outgoing.store().has_reader(name))
      throw InputError("--to: {} has no agenda of {}. Give the name as the plan does.", shown(job.results),
                       in_quotes(name));
    address.empty() ? void(given.erase(name)) : void(given[name] = given_recipient(name, address, outgoing));
  }
  return given;
}

// Another way of delivery, or another mailbox or address, starts with an empty one.
Ledger ledger_of(const Recipient& recipient, const std::map<std::string, Ledger*>& stored) {
  const auto found = stored.find(recipient.contact.name);
  Ledger ledger = found != stored.end() && found->second->recipient.has_place_of(recipient) ? *found->second : Ledger();
  ledger.recipient = {recipient.contact, recipient.zone, recipient.way,
                      recipient.addresses};  // The rest is for the plan to say.
  return ledger;
}

// Ledgers are kept by name. One whose name has passed to another person is moved out of that person's way, to the name
// that the record has for an earlier bearer. From there it is handed over, or its events are cancelled.
void set_aside_for_new_bearers(std::vector<Ledger>& ledgers, const Deliveries& deliveries, const Outgoing& outgoing,
                               bool is_dry_run) {
  std::map<std::string, Recipient> stored;
  for (const Ledger& ledger : ledgers) stored[ledger.recipient.contact.name] = ledger.recipient;
  const auto has_own_ledger = [&](const Recipient& one) {
    return stored.contains(one.contact.name) && stored.at(one.contact.name).has_place_of(one);
  };
  for (Ledger& ledger : ledgers) {
    const std::string name = ledger.recipient.contact.name;
    const std::string aside = earlier_bearer_of(name);
    const auto is_new_bearer = [&](const Recipient& one) { return one.contact.name == name && !has_own_ledger(one); };
    const auto is_heir = [&](const Recipient& one) {
      return one.has_place_of(ledger.recipient) && !has_own_ledger(one);
    };
    if (stored.contains(aside) || std::ranges::none_of(deliveries.recipients, is_new_bearer)) continue;
    if (std::ranges::none_of(deliveries.recipients, is_heir) && outgoing.parcels_for(aside).empty()) continue;
    ledger.recipient.contact.name = aside;
    if (is_dry_run) continue;
    outgoing.store().save(ledger);
    outgoing.store().remove_ledger(name);
  }
}

// Someone who has only got a new name keeps their mailbox or calendar, and with it their events.
void hand_over(Ledger& former, std::vector<Recipients::One>& present, const Outgoing& outgoing, bool is_dry_run) {
  for (Recipients::One& heir : present) {
    if (heir.has_left || !heir.recipient.has_place_of(former.recipient)) continue;
    const std::size_t before = former.entries.size();
    for (const Parcel& parcel : outgoing.parcels_for(heir.recipient.contact.name))
      heir.ledger.entries.insert(former.entries.extract(parcel.uid));
    if (former.entries.size() == before) continue;
    if (heir.ledger.calendar.empty()) heir.ledger.calendar = former.calendar;
    if (is_dry_run) continue;
    outgoing.store().save(heir.ledger);
    outgoing.store().save(former);
  }
}

}  // namespace

Recipients Recipients::of(const PublishJob& job, const Outgoing& outgoing) {
  Store& store = outgoing.store();
  Deliveries deliveries = store.deliveries();
  std::vector<Ledger> ledgers = store.ledgers();
  const std::map<std::string, Recipient> given = given_recipients(job, outgoing, deliveries, ledgers);
  for (const auto& [name, recipient] : given) deliveries.set(recipient);
  std::erase_if(ledgers, [&](const Ledger& ledger) {
    const std::string& name = ledger.recipient.contact.name;
    const bool is_taken_back = ledger.is_given && job.calendars.contains(name) && !given.contains(name);
    if (is_taken_back && !job.is_dry_run) store.remove_ledger(name);
    return is_taken_back;
  });

  set_aside_for_new_bearers(ledgers, deliveries, outgoing, job.is_dry_run);

  Recipients found{.mail_server = deliveries.mail_server, .open_uids = deliveries.open_uids};
  std::map<std::string, Ledger*> stored;
  for (Ledger& ledger : ledgers) stored[ledger.recipient.contact.name] = &ledger;
  std::set<std::string> listed;
  for (const Recipient& recipient : deliveries.recipients) {
    const std::string& name = recipient.contact.name;
    listed.insert(name);
    if (recipient.way == Delivery::file || recipient.way == Delivery::summary) continue;
    Ledger& ledger = found.all.emplace_back(One{recipient, ledger_of(recipient, stored)}).ledger;
    if (std::exchange(ledger.is_given, given.contains(name)) != given.contains(name) && !job.is_dry_run)
      store.save(ledger);
  }
  for (Ledger& ledger : ledgers) {
    const Recipient recipient = ledger.recipient;
    if (listed.contains(recipient.contact.name)) continue;
    hand_over(ledger, found.all, outgoing, job.is_dry_run);
    // One who is no longer on a host may have moved to another, which now looks after their calendar.
    if (!outgoing.is_of_a_host()) found.all.push_back({recipient, std::move(ledger), true});
  }
  return found;
}

}  // namespace almanac
