#pragma once

#include "common/formats/ledgers/ledger.hpp"
#include "launcher/connectors/delivery/outgoing.hpp"
#include "launcher/connectors/delivery/publish_job.hpp"

namespace almanac {

// Whom a folder of results is delivered to.
struct Recipients {
  struct One {
    Recipient recipient;
    Ledger ledger;
    bool has_left = false;  // They are no longer in the plan, but may have meetings to be taken out.
  };

  // Of a person's several addresses, one from `--to` counts first, then one from their own file, and then the plan's.
  // Unless the job is a dry run, it saves what `--to` gives. Throws InputError.
  static Recipients of(const PublishJob& job, const Outgoing& outgoing);

  std::vector<One> all;  // Without those who have only their file, or a summary.
  std::string mail_server;
  std::set<std::string> open_uids;
};

}  // namespace almanac
