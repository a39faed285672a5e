#pragma once

#include <optional>
#include <vector>

#include "launcher/live/http_client.hpp"

namespace almanac {

struct DavCalendar {
  Url url;
  std::string version;  // Its sync token and ctag: it changes whenever an event does. Empty if the server has neither.
  std::string sync_token;
};

// The calendars of events that an address stands for: itself, those within it, or those of its account (RFC 6764).
// Nothing if it is a published file. Throws RunError if it does, and has no calendar.
std::optional<std::vector<DavCalendar>> calendars_behind(HttpClient& client, const std::string& typed);

}  // namespace almanac
