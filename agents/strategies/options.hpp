#pragma once

#include <functional>

#include "common/support/ids.hpp"
#include "common/support/option.hpp"
#include "proto/settings.pb.h"

namespace almanac {

struct Instance;

// An option as the user gave it: {"--effort", "3"}. A switch has no value.
struct OptionValue {
  std::string name;
  std::string value;
};

// One thing that users can set about a strategy. Strategies that share an option list it under the same name.
struct StrategyOption {
  std::string heading;  // Where --help lists it.
  Option described;     // Without a placeholder, it is a switch.
  // Throws InputError if the value is wrong.
  std::function<void(const std::string& value, const Instance&, proto::Settings&)> apply;
  // In place of that, for an option whose value names a meeting.
  std::function<void(MeetingId, proto::Settings&)> apply_to_meeting;
};

// How a strategy is configured. The launcher builds its flags and every run's settings from this alone.
struct StrategyOptions {
  void (*set_defaults)(proto::Settings&) = nullptr;
  std::vector<StrategyOption> own;
  // Throws InputError if the options that were given do not go together.
  void (*check)(const proto::Settings&, std::span<const OptionValue> given) = nullptr;
  bool heeds_time_limit = true;
  bool can_act_at_random = true;  // As the privacy mode `random` asks.
  bool weighs_wishes = false;     // Every strategy keeps people's rules.
};

// `set` takes the settings and the number.
template <class Number, class Setter>
StrategyOption number_option(const std::string& heading, const Option& described, Number least, Number most,
                             Setter set) {
  return {heading, described, [=](const std::string& value, const Instance& /*instance*/, proto::Settings& settings) {
            set(settings, number_in_range(described.name, value, least, most));
          }};
}

// `set` takes the settings and the position of the chosen word.
template <class Setter>
StrategyOption choice_option(const std::string& heading, Option described, const std::vector<std::string>& words,
                             Setter set) {
  described.help += ": " + joined(words);
  return {heading, described, [=](const std::string& value, const Instance& /*instance*/, proto::Settings& settings) {
            set(settings, choose_word(described.name, value, words));
          }};
}

template <class Setter>
StrategyOption switch_option(const std::string& heading, const std::string& name, const std::string& help, Setter set) {
  return {
      heading,
      {name, "", help},
      [=](const std::string& /*value*/, const Instance& /*instance*/, proto::Settings& settings) { set(settings); }};
}

// For the strategies whose search can go on for as long as one likes.
inline void use_least_effort(proto::Settings& settings) { settings.set_effort(1); }
inline StrategyOption effort_option() {
  return number_option("Options of market and anneal", {"--effort", "N", "Search N times as long (1)"}, 1, 100'000,
                       [](proto::Settings& settings, int times) { settings.set_effort(times); });
}

}  // namespace almanac
