#pragma once

#include "launcher/connectors/caldav/caldav_target.hpp"
#include "launcher/connectors/delivery/consignment.hpp"

namespace almanac {

// What is due to one CalDAV account. It goes in two steps, so that between them each account can leave alone what is
// another's. Writing twice does no harm, so the ledger is saved only before and after.
class CaldavConsignment : public Consignment {
 public:
  CaldavConsignment(const Outgoing& outgoing, const Recipient& recipient, Ledger ledger, bool has_left);

  // That is so too if it is not yet known in which calendar their meetings are.
  bool needs_the_server() const {
    return is_due() || (!has_left_ && ledger_.calendar.empty() && !ledger_.entries.empty());
  }

  // These two throw RunError.
  void find_calendar(HttpClient& client, const Cache& cache);
  void put(HttpClient& client, const Cache& cache);

  // Whether `find_calendar` has found some of their meetings in a calendar of someone else's.
  bool has_copies_with_others() const;
  // A colleague's shared calendar may hold a meeting because they come to it too. That copy has not strayed.
  void leave_copies_of(const CaldavConsignment& other);

 private:
  struct Due {
    Parcel parcel;
    IcsComponent calendar;
    Ledger::Entry delivered;
  };

  Due due_for(const Parcel& parcel) const;
  bool is_outdated(const Due& due) const;
  const char* kind_of_change(const Due& due) const;
  void add(Due due, const char* kind);
  bool deliver(const Due& due, CaldavWriter& writer, std::vector<CaldavWriter>& strays) const;

  std::vector<Due> due_;
  std::optional<CaldavTarget> target_;
};

}  // namespace almanac
