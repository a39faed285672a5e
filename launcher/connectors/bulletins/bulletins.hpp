#pragma once

#include <vector>

#include "launcher/connectors/bulletins/bulletin.hpp"
#include "launcher/connectors/delivery/recipients.hpp"

namespace almanac {

// The bulletins of one publication: at most one for each mailbox, and none for one that has nothing new to hear.
class Bulletins {
 public:
  // Before the recipients' ledgers are brought up to date, since those show what someone knew before their first
  // bulletin. The outgoing results must outlive it.
  Bulletins(const Outgoing& outgoing, const Recipients& recipients);

  // A failure is noted in its receipt, and the others go on.
  std::vector<Receipt> send(const PublishJob& job);

 private:
  struct Due {
    Bulletin bulletin;
    Told before;
    Told after;  // Once the mail has been taken.
  };

  void add_news(Due& due, const Recipients& recipients) const;
  void add_notes(Due& due) const;

  const Outgoing& outgoing_;
  Deliveries deliveries_;
  std::vector<Due> all_;
};

// Tells the organizer of what has stopped a whole sync, unless they have heard of it, or the latest plan that could be
// read has no `notify`. Throws if the mail cannot be sent.
void tell_of_a_failure(Store& store, const Trouble& failure, Seconds now, const NetworkOptions& network);

}  // namespace almanac
