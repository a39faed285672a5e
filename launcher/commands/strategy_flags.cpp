#include "launcher/commands/strategy_flags.hpp"

#include <algorithm>

#include "agents/strategies/privacy.hpp"
#include "common/formats/name_index.hpp"
#include "common/runtime/address.hpp"
#include "launcher/engine/solve.hpp"

namespace almanac {
namespace {

bool contains(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

std::vector<std::string> all_strategies_but(const std::vector<std::string>& excepted) {
  std::vector<std::string> names = strategy_names();
  std::erase_if(names, [&](const std::string& name) { return contains(excepted, name); });
  return names;
}

// hide-busy offers every start of the calendar.
void check_size_of_decoys(const Instance& instance) {
  constexpr std::size_t kMostOffers = 100'000'000;
  std::size_t offers = 0;
  for (const Meeting& meeting : instance.meetings) offers += meeting.attendees.size() * instance.calendar.slots();
  if (offers <= kMostOffers) return;
  throw InputError(
      "--privacy hide-busy would make {} offers (attendances times slots), above the limit of {}. Use a shorter "
      "calendar or longer slots.",
      with_commas(offers), with_commas(kMostOffers));
}

}  // namespace

void add_strategy_choice(CommandLine& line, std::string& chosen) {
  line.choice({"--strategy", "NAME", "How to schedule (as the plan says, or alma)"}, strategy_names(),
              [&](std::size_t name) { chosen = strategy_names()[name]; });
}

std::string strategy_for(const std::string& chosen, const Instance& instance) {
  if (!chosen.empty()) return chosen;
  return instance.strategy.empty()
             ? "alma"
             : strategy_names()[choose_word("the instance's \"strategy\"", instance.strategy, strategy_names())];
}

StrategyFlags::StrategyFlags(CommandLine& line) : line_(line) {
  line.section("Strategy");
  line.number<std::uint64_t>({"--seed", "N", "The same seed gives the same schedule (1)"}, 0, UINT64_MAX, seed_);
  line.option({.name = "--privacy",
               .placeholder = "MODE",
               .help = "ranking, noise:SIGMA, top:N, hide-busy or random:PROBABILITY; may be repeated",
               .repeatable = true},
              [this](const std::string& mode) { add_privacy(mode); });
  number({"--time-limit", "SECONDS", "Stop then, with the best schedule so far (60 for exact, else none)"},
         all_strategies_but({"greedy", "msrac"}), 0.001, 1e7,
         [](proto::Settings& settings, double seconds) { settings.set_time_limit_seconds(seconds); });
  number({"--effort", "N", "market: trade N times as long (1)"}, {"market"}, 1, 100'000,
         [](proto::Settings& settings, int effort) { settings.set_effort(effort); });
  line.option({.name = "--late",
               .placeholder = "MEETING",
               .help = "msrac: this meeting arrives while the others negotiate; may be repeated",
               .repeatable = true},
              [this](const std::string& meeting) {
                late_.push_back(meeting);
                edits_.push_back({"--late", {"msrac"}, [](proto::Settings&) {}});
              });
  add_alma_flags();
  add_learning_flags();
}

void StrategyFlags::flag(const std::string& name, const std::string& help, const Names& strategies,
                         const Change& change) {
  line_.flag(name, help, [=, this] { edits_.push_back({name, strategies, change}); });
}

void StrategyFlags::add_privacy(const std::string& mode) {
  const proto::PrivacySettings privacy = parse_privacy_mode(mode);
  const Names strategies = privacy.random() > 0 ? all_strategies_but({"market", "greedy", "exact"}) : strategy_names();
  edits_.push_back({"--privacy " + printable(mode), strategies,
                    [=](proto::Settings& settings) { settings.mutable_privacy()->MergeFrom(privacy); }});
}

void StrategyFlags::check_against(const std::vector<std::string>& strategies) const {
  for (const Edit& edit : edits_) {
    if (std::ranges::any_of(strategies, [&](const std::string& name) { return contains(edit.strategies, name); }))
      continue;
    throw InputError("{} does not apply to {}. It is for {}.", edit.flag, listed(strategies), listed(edit.strategies));
  }
}

void StrategyFlags::check_privacy(const std::string& strategy) const {
  for (const Edit& edit : edits_) {
    if (!edit.flag.starts_with("--privacy") || contains(edit.strategies, strategy)) continue;
    throw InputError("{} does not apply to {}. Choose --strategies among {}.", edit.flag, strategy,
                     listed(edit.strategies));
  }
}

RunRequest StrategyFlags::applied(RunRequest request, const std::string& strategy, const Instance& instance) const {
  request.seed = seed_;
  request.settings = default_settings(strategy);
  for (const Edit& edit : edits_) {
    if (contains(edit.strategies, strategy)) edit.change(request.settings);
  }
  if (request.settings.has_alma()) check_alma(request.settings.alma());
  if (request.settings.privacy().hide_busy()) check_size_of_decoys(instance);
  if (late_.empty() || strategy != "msrac") return request;
  const NameIndex<MeetingId> meetings(instance.meetings);
  for (const std::string& name : late_) {
    const std::optional<MeetingId> id = meetings.find(name);
    if (!id) throw InputError("--late: {}", meetings.unknown("meeting", name));
    request.settings.add_late_events(AddressMap::address(*id).value);
  }
  return request;
}

}  // namespace almanac
