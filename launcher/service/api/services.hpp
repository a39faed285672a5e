#pragma once

#include "launcher/service/api/rate_limit.hpp"
#include "launcher/service/api/request_metrics.hpp"
#include "launcher/service/api/watchers.hpp"
#include "launcher/service/api/work_queue.hpp"
#include "launcher/service/work/courier.hpp"
#include "launcher/service/work/planner.hpp"

namespace almanac::service {

// All that a handler may use.
struct Services {
  Services(Keeper& its_keeper, CalendarReader& its_calendars, RunArchive& its_runs, Planner& its_planner,
           Courier& its_courier, Watchers& its_watchers)
      : keeper(its_keeper),
        calendars(its_calendars),
        runs(its_runs),
        planner(its_planner),
        courier(its_courier),
        watchers(its_watchers) {}

  // For a request that someone waits for, since a wrong port often gives no answer at all.
  static constexpr auto kPatience = std::chrono::seconds(15);

  NetworkOptions impatient_network() const {
    NetworkOptions options = network;
    options.timeout_seconds = std::min(options.timeout_seconds, static_cast<double>(kPatience.count()));
    return options;
  }

  Keeper& keeper;
  CalendarReader& calendars;
  RunArchive& runs;
  Planner& planner;
  Courier& courier;
  Watchers& watchers;
  std::string site;        // As people reach it, with no slash at the end.
  NetworkOptions network;  // With its permits, and a stop that is the service's.
  bool is_a_demo = false;

  RequestMetrics metrics;
  RateLimit links_of_an_address{5, std::chrono::minutes(3)};
  WorkQueue sign_in_mail{1, 200};
};

}  // namespace almanac::service
