#pragma once

#include <map>
#include <string>

#include "common/formats/ledgers/copy.hpp"
#include "common/formats/results/deliveries.hpp"

namespace almanac {

// What has been delivered to one recipient. It outlasts every new schedule in its store.
//
// Invariant: an event is entered as unsure before anything is sent, and as delivered only once it has arrived. So
// after a crash the next run sends it again, or its cancellation, and nothing is skipped.
struct Ledger {
  struct Entry {
    static constexpr const char* kUnsure = "?";

    // Whether some version of it has arrived.
    bool has_had() const { return copy || !digest.empty(); }

    // Of what a CalDAV calendar has. It is `kUnsure` or, before the first arrival, empty while that is being written.
    std::string digest;
    std::optional<Copy> copy;    // What last arrived. A ledger of version 1 has only the digest, for mail too.
    std::optional<Copy> unsure;  // What a mail that may have arrived since would have left.
    bool operator==(const Entry&) const = default;
  };

  Recipient recipient;
  std::map<std::string, Entry> entries;  // By the event's UID.
  std::string calendar;                  // The address of the CalDAV calendar that was chosen.
  bool is_given = false;                 // The recipient's address is from `publish --to`, and not from a plan.
  std::optional<Seconds> failing_since;  // For one who has left the plan.
};

}  // namespace almanac
