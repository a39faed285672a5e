#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/support/notices.hpp"
#include "launcher/connectors/connector.hpp"

namespace almanac {

// One address, by whichever connector takes it. Throws RunError.
Fetched fetch_calendar(HttpClient& client, const Cache& cache, const std::string& address);

// Fetches published files and CalDAV calendars side by side. What `results` has cached is fetched only if it has
// changed.
std::map<std::string, Fetched> fetch_calendars(const std::vector<std::string>& addresses, const NetworkOptions& options,
                                               const Path& results, const StatusSink& status);

// The same for addresses that a user has typed. Throws InputError if one is wrong, and RunError unless all can be had.
std::vector<SourceText> fetch_all(const std::vector<std::string>& addresses, const NetworkOptions& options,
                                  const Path& results, const NoticeSink& notice);

// A spreadsheet's bytes. Throws RunError.
std::string fetch_spreadsheet(const std::string& address, const NetworkOptions& options);

}  // namespace almanac
