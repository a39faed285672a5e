#include "launcher/live/publish.hpp"

#include <algorithm>
#include <set>

#include "common/formats/result_files.hpp"
#include "common/formats/results_folder.hpp"
#include "common/model/limits.hpp"
#include "common/support/errors.hpp"
#include "common/support/file_names.hpp"
#include "common/support/text.hpp"
#include "launcher/live/caldav_writer.hpp"
#include "launcher/live/ledger.hpp"
#include "launcher/live/mailer.hpp"

namespace almanac {
namespace {

Path agenda_of(const Path& results, const std::string& name) {
  return results / result_files::kAgendas / (file_name_for(name) + ".ics");
}

// A room that has no meeting has no agenda.
std::map<std::string, Parcel> parcels_for(const Path& results, const Recipient& recipient) {
  const Path agenda = agenda_of(results, recipient.contact.name);
  return parcels_in(exists(agenda) ? read_file(agenda, limits::kFileBytes) : "");
}

// The UIDs of whoever now gets their meetings at the same place as that recipient did.
std::set<std::string> taken_over_from(const Recipient& former, const Deliveries& deliveries, const Path& results) {
  std::set<std::string> uids;
  for (const Recipient& recipient : deliveries.recipients) {
    if (!recipient.has_place_of(former)) continue;
    for (const auto& [uid, parcel] : parcels_for(results, recipient)) uids.insert(uid);
  }
  return uids;
}

// A deployed host's results lie within its bundle, which says where its own people's meetings go.
Deliveries deliveries_for(const PublishJob& job) {
  const Path bundle = canonical(job.results).parent_path();
  const Path file = (exists(job.results / result_files::kHostInstance) ? bundle : job.results) / Deliveries::kFile;
  Deliveries all = exists(file) ? Deliveries::read(file) : Deliveries();
  for (const auto& [name, address] : job.calendars) {
    if (!exists(agenda_of(job.results, name)))
      throw InputError("--to: {} has no agenda of {}. Give the name as the plan does.", shown(job.results),
                       in_quotes(name));
    std::erase_if(all.recipients,
                  [&, &own = name](const Recipient& recipient) { return recipient.contact.name == own; });
    all.recipients.push_back({{name}, "UTC", Delivery::caldav, {address}});
  }
  return all;
}

// One recipient's part of a publication.
class Consignment {
 public:
  // One who has left the plan hears only of what they have had. What is `taken_over` goes to the same place under a new
  // name.
  Consignment(const Path& results, const Recipient& recipient, bool has_left,
              const std::set<std::string>& taken_over = {})
      : receipt{recipient}, zone_(Zone::named(recipient.zone).value_or(Zone())), ledger_(results, recipient) {
    for (const std::string& uid : taken_over) has_forgotten_ = ledger_.forget(uid) || has_forgotten_;
    for (auto& [uid, parcel] : parcels_for(results, recipient)) {
      // A calendar may have had a meeting by import, but nobody is mailed of one that they never heard of.
      const bool is_wanted =
          ledger_.may_have(uid) || (!has_left && (!parcel.is_cancelled() || recipient.way == Delivery::caldav));
      if (!is_wanted || ledger_.has(uid, digest_of(parcel))) continue;
      const char* kind = parcel.is_cancelled() ? "cancelled" : ledger_.has_had(uid) ? "changed" : "new";
      Receipt::Item item{kind, parcel.title(), parcel.when(zone_)};
      due_.emplace_back(std::move(parcel), std::move(item));
    }
    std::ranges::stable_sort(due_, {}, [](const auto& entry) { return entry.first.main_event().value("DTSTART"); });
    receipt.undelivered = due_.size();
  }

  bool is_due(Delivery way) const { return receipt.recipient.way == way && !due_.empty(); }

  void save_what_was_taken_over() const {
    if (has_forgotten_) ledger_.save();
  }

  void pretend() {
    for (const auto& [parcel, item] : due_) receipt.items.push_back(item);
    receipt.undelivered = 0;
  }

  // Writing twice does no harm, so the ledger is saved only before and after.
  void put(HttpClient& client, const Cache& cache) {
    CaldavWriter writer(client, cache, receipt.recipient.addresses, receipt.recipient.contact.email);
    for (const auto& [parcel, item] : due_) ledger_.note_begun(parcel.uid);
    ledger_.save();
    deliver_each([&](const Parcel& parcel, const Receipt::Item& /*item*/) { return writer.deliver(parcel); });
  }

  void post(Mailer& mailer) {
    deliver_each([&](const Parcel& parcel, const Receipt::Item& item) {
      ledger_.note_begun(parcel.uid);
      ledger_.save();  // With the last one's arrival.
      mailer.send(parcel, receipt.recipient.contact, zone_, item.kind == "changed");
      return true;
    });
  }

  Receipt receipt;

 private:
  // Nobody is mailed merely because the other people have changed.
  std::string digest_of(const Parcel& parcel) const {
    return parcel.digest(/*with_people=*/receipt.recipient.way != Delivery::mail);
  }

  // A server may refuse one meeting and take the rest, but several refusals in a row mean that it takes none.
  void deliver_each(const std::function<bool(const Parcel&, const Receipt::Item&)>& deliver) {
    constexpr int kMostRefusals = 3;
    int refusals = 0;
    for (const auto& [parcel, item] : due_) {
      try {
        if (deliver(parcel, item)) receipt.items.push_back(item);
        ledger_.note_delivered(parcel.uid, digest_of(parcel));
        --receipt.undelivered;
        refusals = 0;
      } catch (const RunError& error) {
        if (receipt.failure.empty()) receipt.failure = fmt::format("{}: {}", in_quotes(item.title), error.what());
        if (++refusals == kMostRefusals) break;
      }
    }
    ledger_.save();
  }

  Zone zone_;
  Ledger ledger_;
  bool has_forgotten_ = false;
  std::vector<std::pair<Parcel, Receipt::Item>> due_;
};

std::vector<Consignment*> due_by(std::vector<Consignment>& all, Delivery way) {
  std::vector<Consignment*> due;
  for (Consignment& one : all) {
    if (one.is_due(way)) due.push_back(&one);
  }
  return due;
}

void put_all(const std::vector<Consignment*>& due, const PublishJob& job, const StatusSink& status) {
  const Cache cache(job.results);
  const std::vector<std::string> failures = on_the_network(
      job.network, due.size(), [&](std::size_t nth, HttpClient& client) { due[nth]->put(client, cache); },
      [&](std::size_t done) {
        status(fmt::format("written to {} of {}", with_commas(done), counted(due.size(), "calendar")));
      });
  for (std::size_t nth = 0; nth < due.size(); ++nth) {
    if (!failures[nth].empty()) due[nth]->receipt.failure = failures[nth];
  }
}

// One message at a time, so that a crash repeats no more than one.
void post_all(const std::vector<Consignment*>& due, const Deliveries& deliveries, const PublishJob& job,
              const StatusSink& status) {
  std::string outage = deliveries.mail_server.empty() ? "the plan names no `mail` server. Add one." : "";
  std::optional<Mailer> mailer;
  for (std::size_t nth = 0; nth < due.size(); ++nth) {
    status(fmt::format("mailed {} of {}", with_commas(nth), counted(due.size(), "person", "people")));
    try {
      if (outage.empty() && !mailer) mailer.emplace(job.network, deliveries.mail_server, deliveries.organizer);
      if (outage.empty()) due[nth]->post(*mailer);
    } catch (const std::runtime_error& error) {
      outage = error.what();
    }
    if (!outage.empty()) due[nth]->receipt.failure = outage;
  }
}

}  // namespace

std::vector<Receipt> publish(const PublishJob& job, const StatusSink& status) {
  if (!is_directory(job.results / result_files::kAgendas))
    throw InputError("{}: there are no agendas in it. Give the --out of a plan's run.", shown(job.results));
  const ResultsFolder held(job.results);
  const Deliveries deliveries = deliveries_for(job);
  std::vector<Consignment> all;
  std::set<std::string> listed;
  for (const Recipient& recipient : deliveries.recipients) {
    listed.insert(recipient.contact.name);
    if (recipient.way != Delivery::file) all.emplace_back(job.results, recipient, false);
  }
  for (const Recipient& recipient : Ledger::recipients_in(job.results)) {
    if (!listed.contains(recipient.contact.name))
      all.emplace_back(job.results, recipient, true, taken_over_from(recipient, deliveries, job.results));
  }
  if (job.is_dry_run) {
    std::ranges::for_each(all, &Consignment::pretend);
  } else {
    std::ranges::for_each(all, &Consignment::save_what_was_taken_over);
    put_all(due_by(all, Delivery::caldav), job, status);
    post_all(due_by(all, Delivery::mail), deliveries, job, status);
  }
  std::vector<Receipt> receipts(all.size());
  std::ranges::transform(all, receipts.begin(), &Consignment::receipt);
  return receipts;
}

}  // namespace almanac
