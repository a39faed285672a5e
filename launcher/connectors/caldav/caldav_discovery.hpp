#pragma once

#include <optional>
#include <vector>

#include "launcher/connectors/network/http_client.hpp"

namespace almanac {

struct DavCalendar {
  // Whether its events are the busy time of the account's owner.
  bool counts() const { return !is_foreign && !is_transparent; }

  Url url;
  std::string version;  // Its sync token and ctag: it changes whenever an event does. Empty if the server has neither.
  std::string sync_token;
  std::string name;            // For messages.
  std::optional<Url> owner;    // Their principal, if the server tells.
  std::optional<Url> account;  // The principal of the account that it was found in, if that is known.
  // These are never set for a calendar that an address names itself.
  bool is_foreign = false;      // Someone else has shared it with the account.
  bool is_transparent = false;  // RFC 6638, 9.1: its events make nobody busy.
  bool is_read_only = false;
};

// The calendars of events that an address stands for, by path: itself, those within it, or those of its account
// (RFC 6764). Nothing if it is a published file. Throws RunError if it is neither, or no calendar counts.
std::optional<std::vector<DavCalendar>> calendars_behind(HttpClient& client, const std::string& typed);

// RFC 6638, 9.2: the calendar in which the account's owner wants invitations, if the server tells.
std::optional<Url> default_calendar_of(HttpClient& client, const Url& account);

}  // namespace almanac
