#include "launcher/research/experiments/lies.hpp"

#include "agents/host/local_agents.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/compile/steering.hpp"
#include "common/model/metrics.hpp"
#include "common/runtime/in_process.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "launcher/engine/division/agent_configs.hpp"
#include "launcher/research/experiments/price_inflater.hpp"

namespace almanac {
namespace {

constexpr Preference kDreadful = kFullPreference / 1000;  // Not 0, which would close the start.

void exaggerate(std::vector<Offer>& offers) {
  Utility total = 0;
  for (const Offer& offer : offers) total += offer.value;
  for (Offer& offer : offers) offer.value = offer.value * std::ssize(offers) >= total ? kFullPreference : kDreadful;
}

void hide_worse_half(std::vector<Offer>& offers) {
  std::ranges::stable_sort(offers, std::greater{}, &Offer::value);
  offers.resize((offers.size() + 1) / 2);
  std::ranges::sort(offers, {}, &Offer::start);
}

class AgentsWithInflaters final : public AgentFactory {
 public:
  AgentsWithInflaters(LocalAgents& honest, const Instance& instance, const AddressMap& addresses,
                      std::vector<PersonId> inflaters)
      : honest_(honest), instance_(instance), addresses_(addresses), people_(std::move(inflaters)) {}

  std::vector<Member> assemble(const Absentees& absent) override {
    std::vector<Member> members = honest_.assemble(absent);
    for (const PersonId person : people_) {
      Agent*& agent = std::ranges::find(members, addresses_.address(person), &Member::address)->agent;
      agent = &inflaters_.emplace_back(*agent, instance_, person);
    }
    return members;
  }

 private:
  LocalAgents& honest_;
  const Instance& instance_;
  AddressMap addresses_;
  std::vector<PersonId> people_;
  std::deque<PriceInflater> inflaters_;
};

// Only among those who have a meeting, since nobody else has anything to lie about.
std::vector<PersonId> draw_liars(const Instance& instance, std::size_t count, std::uint64_t seed) {
  std::set<PersonId> invited;
  for (const Meeting& meeting : instance.meetings) {
    for (const Attendee& attendee : meeting.attendees) invited.insert(attendee.person);
  }
  std::vector<PersonId> liars(invited.begin(), invited.end());
  Random(derive_seed(seed, "liars")).shuffle(liars);
  liars.resize(std::min(count, liars.size()));
  return liars;
}

}  // namespace

std::string name_of(Lie::Kind kind) {
  constexpr std::array kNames{"truth", "exaggerate", "hide", "inflate"};
  return kNames.at(static_cast<std::size_t>(kind));
}

Instance as_told(Instance truth, Lie::Kind kind, std::span<const PersonId> liars) {
  for (Meeting& meeting : truth.meetings) {
    for (Attendee& attendee : meeting.attendees) {
      if (!is_in(attendee.person, liars)) continue;
      if (kind == Lie::Kind::exaggerate) exaggerate(attendee.offers);
      if (kind == Lie::Kind::hide) hide_worse_half(attendee.offers);
    }
  }
  return truth;
}

Measurement measure_with_liars(const Instance& truth, const RunRequest& request, const Lie& lie,
                               const Environment& environment) {
  const std::vector<PersonId> liars = draw_liars(truth, lie.liars, request.seed);
  const Problem told = steered_problem_of(as_told(truth, lie.kind, liars));
  const AgentConfigs configs(told, request.settings, request.seed);
  const proto::NodeConfig config = configs.config_for_all();
  LocalAgents honest(config);
  AgentsWithInflaters agents(honest, truth, configs.address_map(),
                             lie.kind == Lie::Kind::inflate ? liars : std::vector<PersonId>{});
  const Solution solution = solution_of(config, honest.result(run_in_process(config, agents)));
  environment.check();

  Measurement run{.welfare = to_real(welfare_of(truth, solution.meetings)),
                  .placed = static_cast<double>(count_placed(solution.meetings)),
                  .gini = unfairness_of(truth, solution.meetings),
                  .rounds = static_cast<double>(solution.rounds),
                  .messages = static_cast<double>(solution.messages)};
  const IdVector<PersonId, Utility> utilities = utility_by_person(truth, solution.meetings);
  for (const PersonId liar : liars) run.liars_welfare += to_real(utilities[liar]);
  return run;
}

}  // namespace almanac
