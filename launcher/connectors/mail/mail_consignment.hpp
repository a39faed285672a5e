#pragma once

#include "launcher/connectors/delivery/consignment.hpp"
#include "launcher/connectors/mail/mailer.hpp"

namespace almanac {

// What is due to one mailbox. A mail cannot be taken back, so the ledger is saved before each one.
class MailConsignment : public Consignment {
 public:
  // `open_uids` are those of all series that go on beyond the plan's last day.
  MailConsignment(const Outgoing& outgoing, const Recipient& recipient, Ledger ledger, bool has_left,
                  const std::set<std::string>& open_uids);

  // Throws MailServerFailure.
  void post(Mailer& mailer);

 private:
  struct Due {
    Parcel parcel;
    Copy wanted;
    std::vector<Update> updates;
  };

  Holding holding_of(const Parcel& parcel);
  Receipt::Item item_for(const Due& due) const;
  void post(const Due& due, const Update& update, Mailer& mailer);

  std::vector<Due> due_;
};

}  // namespace almanac
