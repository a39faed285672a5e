#pragma once

#include "agents/strategies/options.hpp"
#include "common/model/instance.hpp"
#include "common/support/notices.hpp"

namespace almanac {

// Every strategy by name, distributed or central, and the way from users' options to a run's settings. Nothing here
// knows any one strategy: each declares its own `StrategyOptions`.

std::vector<std::string> strategy_names();
// The one that was chosen, or else the instance's own, or else the first.
std::string strategy_for(const std::string& chosen, const Instance& instance);

// The options of all strategies, each once.
std::vector<StrategyOption> all_strategy_options();
// The strategies that would heed this option.
std::vector<std::string> strategies_heeding(const OptionValue& option);
// Throws InputError for an option that none of these strategies would heed.
void refuse_unheeded(std::span<const OptionValue> options, const std::vector<std::string>& strategies);

// Says so if the instance has wishes that a run with these settings would not weigh.
void warn_of_unweighed_wishes(const Instance& instance, const proto::Settings& settings, const NoticeSink& notice);

proto::Settings default_settings(const std::string& strategy);
// The defaults, changed by those of the options that this strategy heeds.
proto::Settings settings_for(const std::string& strategy, std::span<const OptionValue> options,
                             const Instance& instance);

constexpr const char* kPrivacyOption = "--privacy";

}  // namespace almanac
