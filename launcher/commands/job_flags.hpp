#pragma once

#include "common/terminal/command_line.hpp"
#include "launcher/engine/engine.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/engine/run/request.hpp"

namespace almanac {

// The flags that fill in the parts of a `Job`. Each target must outlive the parsing.

// With the flags for what a plan may have fetched.
void add_instance_flag(CommandLine& line, Input& input);
// --now, whose default is $ALMANAC_NOW if that is set.
void add_now_flag(CommandLine& line, Input& input);
// --netrc and the like.
void add_network_flags(CommandLine& line, NetworkOptions& network);
void add_bonus_flag(CommandLine& line, Input& input);
void add_replanning_flags(CommandLine& line, Input& input);
void add_tidy_flag(CommandLine& line, Input& input);
void add_strategy_choice(CommandLine& line, std::string& chosen);
// --processes, --in-process and the like.
void add_hosting_flags(CommandLine& line, Hosting& hosting);
// --seed, and every strategy's options.
void add_strategy_flags(CommandLine& line, Job& job);

}  // namespace almanac
