#pragma once

#include <string>
#include <vector>

#include "common/formats/results/deliveries.hpp"
#include "launcher/live/workers.hpp"

namespace almanac {

struct PublishJob {
  Path results;
  NetworkOptions network;
  bool is_dry_run = false;
  // By name: CalDAV addresses that take the place of whatever the plan says, from now on. An empty one ends that.
  std::map<std::string, std::string> calendars;
};

// What one recipient was sent, or in a dry run would be.
struct Receipt {
  struct Item {
    std::string kind;  // "new", "changed", "cancelled", "taken off", or "refiled" into another calendar
    std::string title;
    std::string start;
  };

  Recipient recipient;
  std::vector<Item> items;
  std::size_t undelivered = 0;
  std::string failure;       // The first.
  bool is_given_up = false;  // They have left the plan, and it will not be tried again.
};

// Brings every recipient up to date with the schedule in that folder. One's failure does not hold up the others. Throws
// InputError if the folder has no results, or is in use.
std::vector<Receipt> publish(const PublishJob& job, const StatusSink& status);

}  // namespace almanac
