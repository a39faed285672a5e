#include "launcher/connectors/mail/mail_connector.hpp"

#include <deque>

#include "common/support/text.hpp"
#include "launcher/connectors/mail/mail_consignment.hpp"

namespace almanac {
namespace {

class MailConnector final : public Connector {
  Consignment* consign(const Outgoing& outgoing, const Recipients& recipients, Recipients::One& one) override {
    if (one.recipient.way != Delivery::mail) return nullptr;
    server_ = recipients.mail_server;
    organizer_ = outgoing.writer().letterhead().organizer;
    return &all_.emplace_back(outgoing, one.recipient, std::move(one.ledger), one.has_left, recipients.open_uids);
  }

  // One message at a time, so that a crash repeats no more than one.
  void deliver(const PublishJob& job, const StatusSink& status) override {
    std::string outage = lack_for_mail(server_, organizer_);
    std::optional<Mailer> mailer;
    const auto due = static_cast<std::size_t>(std::ranges::count_if(all_, &Consignment::is_due));
    std::size_t done = 0;
    for (MailConsignment& one : all_) {
      if (!one.is_due()) continue;
      status(fmt::format("mailed {} of {}", with_commas(done++), counted(due, "person", "people")));
      try {
        if (outage.empty() && !mailer) mailer.emplace(job.network, server_, organizer_);
        if (outage.empty()) one.post(*mailer);
      } catch (const std::runtime_error& error) {
        outage = error.what();
      }
      if (!outage.empty()) one.fail(outage, false);
    }
  }

  std::deque<MailConsignment> all_;
  std::string server_;
  Contact organizer_;
};

}  // namespace

std::unique_ptr<Connector> mail_connector() { return std::make_unique<MailConnector>(); }

}  // namespace almanac
