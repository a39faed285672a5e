#include "agents/strategies/alma/alma_options.hpp"
#include "common/support/table.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/terminal_session.hpp"
#include "launcher/research/generator/generator.hpp"
#include "launcher/research/study/tuning.hpp"

namespace almanac {

int tune_command(Arguments arguments) {
  int configurations = 64;
  int count = 10;
  std::optional<int> people;
  std::optional<int> meetings;
  std::uint64_t seed = 1;
  CommandLine line("launcher tune",
                   "Searches ALMA's options by racing random configurations on generated instances,\nthen reports on "
                   "instances that it did not tune on.",
                   "launcher tune --configurations 16 --instances 2 --people 20 --meetings 30");
  line.number({"--configurations", "N", "How many enter the race, the default among them (64)"}, 2, 100'000,
              configurations);
  line.number({"--instances", "N", "How many to tune on, and as many again to report on (10)"}, 1, 1000, count);
  line.number({"--people", "N", "In each instance (10, 20, 30, 50 and 100 in turn)"}, 1, 10'000, people);
  line.number({"--meetings", "N", "In each instance (50 and 100 in turn)"}, 1, 10'000, meetings);
  line.number<std::uint64_t>({"--seed", "N", "For the instances and the configurations (1)"}, 0, UINT64_MAX, seed);
  if (!line.parse(arguments)) return kExitDone;

  Random random(derive_seed(seed, "tuning"));
  const auto fresh_instances = [&] {
    const std::vector<int> sizes{10, 20, 30, 50, 100};
    std::vector<Instance> instances;
    instances.reserve(count);
    for (int i = 0; i < count; ++i) {
      instances.push_back(generate_instance({.people = people.value_or(sizes[i % sizes.size()]),
                                             .meetings = meetings.value_or(i % 2 == 0 ? 50 : 100),
                                             .seed = random()}));
    }
    return instances;
  };
  const std::vector<Instance> training = fresh_instances();
  const std::vector<Instance> unseen = fresh_instances();
  std::vector<proto::AlmaSettings> field{tuned_alma_settings()};
  while (std::ssize(field) < configurations) field.push_back(random_alma_settings(random));
  const proto::AlmaSettings winner = race(TerminalSession().for_a_study(), field, training);

  constexpr int kSeeds = 10;
  std::vector<TableRow> rows{{"", "welfare, as a share of greedy's", "rounds"}};
  for (const auto& [name, settings] : {std::pair("default", field.front()), std::pair("winner", winner)}) {
    const Appraisal appraisal = appraise(TerminalSession().for_a_study(), settings, unseen, kSeeds);
    rows.push_back({name, fmt::format("{:.2f}% ± {:.2f}", 100 * appraisal.welfare.mean, 100 * appraisal.welfare.error),
                    fmt::format("{:.0f} ± {:.0f}", appraisal.rounds.mean, appraisal.rounds.error)});
  }
  fmt::print(
      "The winner of {} configurations:\n  {}\n\nOn {} that it was not tuned on, {} seeds each (mean ± standard "
      "error):\n{}",
      configurations, alma_flags(winner), counted(unseen.size(), "instance"), kSeeds, aligned_table(std::move(rows)));
  return kExitDone;
}

}  // namespace almanac
