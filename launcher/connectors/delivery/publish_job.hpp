#pragma once

#include <map>

#include "common/formats/results/deliveries.hpp"
#include "launcher/connectors/network/cache.hpp"
#include "launcher/connectors/network/workers.hpp"

namespace almanac {

struct PublishJob {
  Path results;
  NetworkOptions network;
  bool is_dry_run = false;
  // By name: CalDAV addresses that take the place of whatever the plan says, from now on. An empty one ends that.
  std::map<std::string, std::string> calendars;
  Cache::Filter cache_filter;
};

// What one recipient was sent, or in a dry run would be.
struct Receipt {
  struct Item {
    // "new", "changed", "cancelled", "taken off", or "refiled" into another calendar. A bulletin is "told" or
    // "summary".
    std::string kind;
    std::string title;
    std::string start;
  };

  Recipient recipient;
  std::vector<Item> items;
  std::size_t undelivered = 0;
  std::string failure;       // The first.
  bool is_given_up = false;  // They have left the plan, and it will not be tried again.
};

}  // namespace almanac
