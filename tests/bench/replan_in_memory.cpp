// replan_in_memory PLAN SCHEDULE NOW: prints the seconds of CPU that the engine takes to re-plan a team by `market`.
// The plan and its previous schedule are read first, as a service would hold them in memory.
#include <fmt/core.h>

#include <ctime>

#include "common/formats/plans/plan.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/support/limits.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/engine/revise.hpp"

int main(int argc, char** argv) {
  using namespace almanac;
  return report_failures("replan_in_memory", [&] {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() != 3) throw InputError("give a plan, its previous schedule and the time now.");
    const std::optional<Record> record = parse_record(read_source(arguments[1], limits::kFileBytes));
    const Seconds now = parse_now(arguments[2], Zone());
    Problems problems;
    const auto occasion = [&](const Zone& /*zone*/) { return Occasion::of(now, record); };
    const Plan plan =
        read_plan(read_source(arguments[0], limits::kFileBytes), {{}, strategy_names(), occasion}, problems);
    const RunRequest request{default_settings("market"), 1, {.in_process = true}};

    constexpr int kRuns = 5;
    std::size_t changes = 0;
    const std::clock_t began = std::clock();
    for (int run = 0; run < kRuns; ++run) changes = revise(plan.team, record, {}, now, request).changes.size();
    fmt::print("{} {}\n", static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC / kRuns, changes);
    return 0;
  });
}
