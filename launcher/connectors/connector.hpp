#pragma once

#include <memory>

#include "common/support/source_text.hpp"
#include "launcher/connectors/delivery/consignment.hpp"
#include "launcher/connectors/delivery/recipients.hpp"
#include "launcher/connectors/network/cache.hpp"

namespace almanac {

// The iCalendar texts behind one address, or why they could not be had.
struct Fetched {
  std::vector<SourceText> calendars;
  std::string failure;
  std::vector<std::string> notices;  // Of the calendars that were passed over.
};

// One kind of calendar provider, for the length of one reading or one publication. It may read, write or both. A new
// one is a folder here and a line in `all_connectors`, and must pass tests/cluster/test_connectors.py.
//
// - Reading gives someone's whole calendar, from which come their busy time and what they did to our meetings. It
//   throws unless every event was had, so that a failure never makes time free.
// - Writing puts or removes one meeting at a time, as its recipient's ledger calls for. Doing that twice does no harm.
//
// Calendars in files are read without one, since the agents' programs read them too and have no code for the network.
class Connector {
 public:
  virtual ~Connector() = default;

  // Nothing if the address is not this provider's. Several threads call it at once. Throws RunError.
  virtual std::optional<Fetched> read(const std::string& /*address*/, HttpClient& /*client*/,
                                      const Cache& /*cache*/) const {
    return std::nullopt;
  }

  // Works out what is due to one of the `recipients`. Null if they are not this provider's.
  virtual Consignment* consign(const Outgoing& /*outgoing*/, const Recipients& /*recipients*/,
                               Recipients::One& /*one*/) {
    return nullptr;
  }
  // Delivers all that was consigned. A failure is noted in its consignment, and the others go on.
  virtual void deliver(const PublishJob& /*job*/, const StatusSink& /*status*/) {}
};

// In the order in which they are asked.
std::vector<std::unique_ptr<Connector>> all_connectors();

}  // namespace almanac
