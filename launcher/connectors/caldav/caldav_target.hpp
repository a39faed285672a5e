#pragma once

#include <set>

#include "common/formats/ledgers/ledger.hpp"
#include "launcher/connectors/caldav/caldav_writer.hpp"

namespace almanac {

// The one calendar that holds a person's meetings, and the others in which copies of them have strayed.
struct CaldavTarget {
  struct Stray {
    DavCalendar calendar;
    std::set<std::string> uids;
  };

  std::string address;  // The one of the recipient's that leads to it.
  DavCalendar calendar;
  std::vector<Stray> strays;
};

// Chooses among the calendars of the recipient's first CalDAV address that are their own, count, and can be written:
//
// 1. the one that the ledger names;
// 2. the one that holds most of the events with those UIDs;
// 3. the one that the server names as their default;
// 4. the first by path.
//
// Throws RunError if there is none.
CaldavTarget find_target(HttpClient& client, const Cache& cache, const Ledger& ledger,
                         const std::set<std::string>& uids);

}  // namespace almanac
