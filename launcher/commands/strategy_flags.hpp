#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/terminal/command_line.hpp"
#include "launcher/engine/request.hpp"

namespace almanac {

// --seed, --privacy and the strategies' own options. Defaults differ by strategy, so a flag is kept as an edit.
class StrategyFlags {
 public:
  explicit StrategyFlags(CommandLine& line);
  StrategyFlags(const StrategyFlags&) = delete;
  StrategyFlags& operator=(const StrategyFlags&) = delete;

  // Refuses a flag that none of these strategies would heed.
  void check_against(const std::vector<std::string>& strategies) const;

  // Refuses a privacy mode that this strategy does not have: a run without it would be no fair comparison.
  void check_privacy(const std::string& strategy) const;

  // `request` with this strategy, the seed, and the flags that concern it.
  RunRequest applied(RunRequest request, const std::string& strategy, const Instance& instance) const;

 private:
  using Names = std::vector<std::string>;
  using Change = std::function<void(proto::Settings&)>;
  struct Edit {
    std::string flag;
    Names strategies;
    Change change;
  };

  void add_alma_flags();
  void add_learning_flags();
  void add_privacy(const std::string& mode);

  template <class Number, class Setter>
  void number(const Option& option, const Names& strategies, Number least, Number most, Setter set) {
    line_.number(option, least, most, [=, this](Number value) {
      edits_.push_back({option.name, strategies, [=](proto::Settings& settings) { set(settings, value); }});
    });
  }
  void flag(const std::string& name, const std::string& help, const Names& strategies, const Change& change);
  void check_alma(const proto::AlmaSettings& alma) const;

  CommandLine& line_;
  std::uint64_t seed_ = 1;
  std::vector<Edit> edits_;
  Names late_;
};

// --strategy, into `chosen`.
void add_strategy_choice(CommandLine& line, std::string& chosen);

// The one that was chosen, or else the instance's own, or else alma.
std::string strategy_for(const std::string& chosen, const Instance& instance);

// The flags that give these settings.
std::string alma_flags(const proto::AlmaSettings& alma);

}  // namespace almanac
