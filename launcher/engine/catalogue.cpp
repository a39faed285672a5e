#include "launcher/engine/catalogue.hpp"

#include "agents/strategies/privacy.hpp"
#include "agents/strategies/registry.hpp"
#include "common/support/name_index.hpp"
#include "launcher/engine/central/central.hpp"

namespace almanac {
namespace {

constexpr const char* kCommonHeading = "Strategy";
constexpr const char* kSealedOption = "--sealed";

const StrategyOptions& options_of(const std::string& name) {
  if (const Strategy* strategy = find_strategy(name)) return strategy->options;
  if (const CentralSolver* solver = find_central_solver(name)) return solver->options;
  throw InputError("there is no strategy {}. The strategies are {}.", in_quotes(name), listed(strategy_names()));
}

bool can_be_sealed(const std::string& name) {
  const Strategy* strategy = find_strategy(name);
  return strategy != nullptr && strategy->make_tallier != nullptr;
}

// The strategy's own options, after those that it shares with the others.
std::vector<StrategyOption> options_taken_by(const std::string& strategy) {
  const Option privacy{.name = kPrivacyOption,
                       .placeholder = "MODE",
                       .help = "ranking, noise:SIGMA, top:N, hide-busy or random:PROBABILITY; may be repeated",
                       .repeatable = true};
  const auto add_mode = [](const std::string& mode, const Instance& /*instance*/, proto::Settings& settings) {
    settings.mutable_privacy()->MergeFrom(parse_privacy_mode(mode));
  };
  std::vector<StrategyOption> options{{kCommonHeading, privacy, add_mode}};
  if (can_be_sealed(strategy)) {
    options.push_back(switch_option(kCommonHeading, kSealedOption,
                                    "The hub is sent no calendar; run here, the schedule that such a deployment gives",
                                    [](proto::Settings& settings) { settings.set_sealed(true); }));
  }
  const StrategyOptions& declared = options_of(strategy);
  if (declared.heeds_time_limit) {
    options.push_back(number_option(
        kCommonHeading,
        {"--time-limit", "SECONDS", "Stop then, with the best schedule so far (60 for exact, else none)"}, 0.001, 1e7,
        [](proto::Settings& settings, double seconds) { settings.set_time_limit_seconds(seconds); }));
  }
  options.insert(options.end(), declared.own.begin(), declared.own.end());
  return options;
}

std::optional<StrategyOption> heeded_as(const std::string& strategy, const OptionValue& given) {
  if (given.name == kPrivacyOption && parse_privacy_mode(given.value).random() > 0 &&
      !options_of(strategy).can_act_at_random)
    return std::nullopt;
  for (const StrategyOption& option : options_taken_by(strategy)) {
    if (option.described.name == given.name) return option;
  }
  return std::nullopt;
}

MeetingId meeting_named(const OptionValue& given, const Instance& instance) {
  const NameIndex<MeetingId> meetings(instance.meetings);
  if (const std::optional<MeetingId> id = meetings.find(given.value)) return *id;
  throw InputError("{}: {}", given.name, meetings.unknown("meeting", given.value));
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

std::vector<std::string> strategy_names() {
  std::vector<std::string> names;
  for (const Strategy& strategy : distributed_strategies()) names.emplace_back(strategy.name);
  for (const CentralSolver& solver : central_solvers()) names.emplace_back(solver.name);
  return names;
}

std::string strategy_for(const std::string& chosen, const Instance& instance) {
  const std::vector<std::string> names = strategy_names();
  if (!chosen.empty()) return names[choose_word("--strategy", chosen, names)];
  return names[instance.strategy.empty() ? 0 : choose_word("the instance's \"strategy\"", instance.strategy, names)];
}

std::vector<StrategyOption> all_strategy_options() {
  std::vector<StrategyOption> all;
  std::set<std::string> seen;
  for (const std::string& strategy : strategy_names()) {
    for (const StrategyOption& option : options_taken_by(strategy)) {
      if (seen.insert(option.described.name).second) all.push_back(option);
    }
  }
  return all;
}

std::vector<std::string> strategies_heeding(const OptionValue& option) {
  std::vector<std::string> names = strategy_names();
  std::erase_if(names, [&](const std::string& name) { return !heeded_as(name, option); });
  return names;
}

void refuse_unheeded(std::span<const OptionValue> options, const std::vector<std::string>& strategies) {
  for (const OptionValue& option : options) {
    const std::vector<std::string> heeding = strategies_heeding(option);
    if (heeding.empty()) throw InputError("no strategy has the option {}.", in_quotes(option.name));
    if (std::ranges::find_first_of(strategies, heeding) != strategies.end()) continue;
    if (option.name == kSealedOption) {
      throw InputError(
          "{} cannot be sealed: {}. Choose {}.", listed(strategies),
          is_central(strategies.front())
              ? "a central solver sees every calendar"
              : "its synchronizer must hear how each single meeting fares, which gives that meeting's free times away",
          joined(heeding, ", "));
    }
    throw InputError("{} does not apply to {}. It is for {}.",
                     option.name == kPrivacyOption ? option.name + ' ' + printable(option.value) : option.name,
                     listed(strategies), listed(heeding));
  }
}

void warn_of_unweighed_wishes(const Instance& instance, const proto::Settings& settings, const NoticeSink& notice) {
  if (!instance.has_wishes()) return;
  if (!options_of(settings.strategy()).weighs_wishes) {
    notice(fmt::format(
        "{} keeps people's rules, but weighs no wishes for breaks, lunch or short waits. market would do better: add "
        "{}.",
        settings.strategy(), instance.calendar.dates ? "`strategy: market` to the plan" : "--strategy market"));
  } else if (settings.privacy().hide_busy()) {
    notice(
        "With --privacy hide-busy people's rules hold, but their wishes are not weighed, since those would show their "
        "busy time.");
  }
}

proto::Settings default_settings(const std::string& strategy) {
  proto::Settings settings;
  settings.set_strategy(strategy);
  if (const auto set_defaults = options_of(strategy).set_defaults) set_defaults(settings);
  return settings;
}

proto::Settings settings_for(const std::string& strategy, std::span<const OptionValue> options,
                             const Instance& instance) {
  proto::Settings settings = default_settings(strategy);
  for (const OptionValue& given : options) {
    const std::optional<StrategyOption> option = heeded_as(strategy, given);
    if (option && option->apply) option->apply(given.value, instance, settings);
    if (option && option->apply_to_meeting) option->apply_to_meeting(meeting_named(given, instance), settings);
  }
  if (const auto check = options_of(strategy).check) check(settings, options);
  if (settings.privacy().hide_busy()) check_size_of_decoys(instance);
  return settings;
}

}  // namespace almanac
