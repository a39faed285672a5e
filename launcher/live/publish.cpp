#include "launcher/live/publish.hpp"

#include <algorithm>

#include "common/formats/results/results_folder.hpp"
#include "common/support/errors.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"
#include "launcher/live/caldav_consignment.hpp"
#include "launcher/live/mail_consignment.hpp"
#include "launcher/live/recipients.hpp"

namespace almanac {
namespace {

// Whose a shared calendar is can be told only once everyone's own calendar is known, even if nothing is due to them.
// One that cannot be found is no failure: copies that may be its owner's are then left alone.
void find_idle_calendars(std::vector<CaldavConsignment>& all, const PublishJob& job, const Cache& cache) {
  const auto find = [&](std::size_t nth, HttpClient& client) {
    if (!all[nth].needs_the_server()) all[nth].find_calendar(client, cache);
  };
  on_the_network(job.network, all.size(), find, [](std::size_t) {});
}

void put_all(std::vector<CaldavConsignment>& all, const PublishJob& job, const StatusSink& status) {
  const Cache cache(job.results);
  std::vector<CaldavConsignment*> due;
  for (CaldavConsignment& one : all) {
    if (one.needs_the_server()) due.push_back(&one);
  }
  const auto for_each_due = [&](void (CaldavConsignment::*step)(HttpClient&, const Cache&), const char* done_what) {
    const auto work = [&](std::size_t nth, HttpClient& client) {
      try {
        (due[nth]->*step)(client, cache);
      } catch (const std::exception& error) {
        due[nth]->fail(error.what(), is_final(error));
      }
    };
    on_the_network(job.network, due.size(), work, [&](std::size_t done) {
      status(fmt::format("{} {} of {}", done_what, with_commas(done), counted(due.size(), "calendar")));
    });
  };
  for_each_due(&CaldavConsignment::find_calendar, "found");
  if (std::ranges::any_of(due, &CaldavConsignment::has_copies_with_others)) find_idle_calendars(all, job, cache);
  for (CaldavConsignment* one : due) {
    for (const CaldavConsignment& other : all) one->leave_copies_of(other);
  }
  for_each_due(&CaldavConsignment::put, "written to");
}

// One message at a time, so that a crash repeats no more than one.
void post_all(std::vector<MailConsignment>& all, const std::string& server, const Contact& organizer,
              const PublishJob& job, const StatusSink& status) {
  std::string outage;
  if (organizer.email.empty()) outage = "the plan names no `organizer` to send it. Add one.";
  if (server.empty()) outage = "the plan names no `mail` server. Add one.";
  std::optional<Mailer> mailer;
  const auto due = static_cast<std::size_t>(std::ranges::count_if(all, &Consignment::is_due));
  std::size_t done = 0;
  for (MailConsignment& one : all) {
    if (!one.is_due()) continue;
    status(fmt::format("mailed {} of {}", with_commas(done++), counted(due, "person", "people")));
    try {
      if (outage.empty() && !mailer) mailer.emplace(job.network, server, organizer);
      if (outage.empty()) one.post(*mailer);
    } catch (const std::runtime_error& error) {
      outage = error.what();
    }
    if (!outage.empty()) one.fail(outage, false);
  }
}

}  // namespace

std::vector<Receipt> publish(const PublishJob& job, const StatusSink& status) {
  if (!is_directory(job.results / result_files::kAgendas))
    throw InputError("{}: there are no agendas in it. Give the --out of a plan's run.", shown(job.results));
  const ResultsFolder held(job.results);
  const Outgoing outgoing(job.results);
  Recipients recipients = Recipients::of(job, outgoing);
  std::vector<CaldavConsignment> calendars;
  std::vector<MailConsignment> mailboxes;
  calendars.reserve(recipients.all.size());  // So that the pointers stay valid.
  mailboxes.reserve(recipients.all.size());
  std::vector<Consignment*> all;
  for (auto& [recipient, ledger, has_left] : recipients.all) {
    if (recipient.way == Delivery::mail) {
      all.push_back(&mailboxes.emplace_back(outgoing, recipient, std::move(ledger), has_left, recipients.open_uids));
    } else {
      all.push_back(&calendars.emplace_back(outgoing, recipient, std::move(ledger), has_left));
    }
  }
  if (job.is_dry_run) {
    std::ranges::for_each(all, &Consignment::pretend);
  } else {
    put_all(calendars, job, status);
    post_all(mailboxes, recipients.mail_server, outgoing.writer().letterhead().organizer, job, status);
    std::ranges::for_each(all, &Consignment::close);
  }
  std::vector<Receipt> receipts(all.size());
  std::ranges::transform(all, receipts.begin(), &Consignment::receipt);
  return receipts;
}

}  // namespace almanac
