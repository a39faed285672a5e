#pragma once

#include <string>
#include <vector>

#include "launcher/live/deliveries.hpp"
#include "launcher/live/workers.hpp"

namespace almanac {

struct PublishJob {
  Path results;
  NetworkOptions network;
  bool is_dry_run = false;
  // By name: CalDAV addresses that take the place of whatever the plan says.
  std::map<std::string, std::string> calendars;
};

// What one recipient was sent, or in a dry run would be.
struct Receipt {
  struct Item {
    std::string kind;  // "new", "changed" or "cancelled"
    std::string title;
    std::string start;
  };

  Recipient recipient;
  std::vector<Item> items;
  std::size_t undelivered = 0;
  std::string failure;  // The first.
};

// Brings every recipient up to date with their agenda in that folder. One's failure does not hold up the others. Throws
// InputError if the folder has no results, or is in use.
std::vector<Receipt> publish(const PublishJob& job, const StatusSink& status);

}  // namespace almanac
