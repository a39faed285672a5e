#pragma once

#include "launcher/connectors/caldav/caldav_discovery.hpp"
#include "launcher/connectors/network/cache.hpp"

namespace almanac {

// All events of a calendar, of which only those that have changed since the cache's copy are fetched. The server is
// never asked for a range of time, since several get recurrences wrong. Throws RunError unless every event was had.
Mirror mirror_of(HttpClient& client, const Cache& cache, const DavCalendar& calendar);

}  // namespace almanac
