// A program of someone else's, written against the release that brought `run_job`.
#include <future>
#include <iostream>

#include "launcher/engine/engine.hpp"

int main(int /*argc*/, char** argv) {
  almanac::Instance instance{.calendar = {1, 4}, .people = {{.id = "ana", .busy = {1}}}};
  instance.meetings.push_back({{.id = "talk"}, {}, {{almanac::PersonId(0), false, {{1, 900'000'000}, {2, 500'000'000}}}}});
  const almanac::Job in_memory{.input = {instance}, .strategy = "exact", .hosting = {.in_process = true}};
  const almanac::Job of_a_plan{.input = {.source = almanac::Path(argv[1]), .now = "2027-01-04"}, .strategy = "exact"};
  auto first = std::async(std::launch::async, [&] { return almanac::run_job(in_memory); });
  std::stop_source stop;
  const auto [plan, schedule] = almanac::run_job(of_a_plan, {.stop = stop.get_token()});
  std::cout << *first.get().schedule.meetings.front().start << ' ' << plan.meetings.front().title << ' '
            << almanac::utc_text(schedule.invites.front().time.begins) << ' ' << schedule.cut_short << '\n';
}
