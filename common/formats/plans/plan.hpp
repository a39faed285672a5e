#pragma once

#include "common/compile/layout/layout.hpp"
#include "common/formats/plans/problems.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

// A plan's file, which docs/plans.md describes.
struct Plan {
  Team team;
  Occasion occasion;
  std::vector<std::string> spreadsheets;  // The files that its lists came from.
  PlanKeys keys;                          // Those at its top.
  std::vector<PlanKeys> keys_of_people;
  std::vector<Trouble> troubles;  // The mistakes for which parts of the team are held back.
};

// What reading a plan needs besides its text.
struct PlanSetting {
  Path folder;                          // Its files are found from here.
  std::vector<std::string> strategies;  // The names allowed.
  // The time may have been typed in the plan's zone.
  std::function<Occasion(const Zone&)> occasion = [](const Zone&) { return Occasion(); };
  // A spreadsheet's bytes, by its address. Without it, addresses are refused.
  std::function<std::string(const std::string& address)> fetch;
  bool holds_back = false;  // Mistakes in single entries hold back just those: see compile/layout/holding_back.hpp.
  // The calendar that an office's `holidays` names, if the caller has it already. Throws InputError.
  std::function<SourceText(const std::string& name)> holidays;
};

// Throws one InputError with all that is misspelt in the plan and its spreadsheets, and all that `validate` finds.
Plan read_plan(const SourceText& source, const PlanSetting& setting, Problems& problems);

struct Field;
struct PlanContext;

// The first half of that, for a plan whose fields come from anywhere. It validates nothing, and notes misspellings in
// the fields' `Problems`. The context is left with the fields of each entry.
Plan read_spellings(const Field& root, const PlanSetting& setting, PlanContext& context);

// It stays the same trouble when lines are added above it.
Trouble mistake_in_a_file(const std::string& line);

// With what a deployment needs of the plan's own words.
Instance instance_of(const Plan& plan);

}  // namespace almanac
