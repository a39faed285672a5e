#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/support/teams.hpp"

namespace almanac::test {

// A living team of five, with Dee and Eli, in slots of an hour from 9 to 13. The parameter is one of `ways_to_run`.
class TeamUnder : public testing::TestWithParam<std::string>, protected LivingTeam {
 protected:
  TeamUnder();

  static bool is_deployed();
  static RunRequest request();
  void take_days_off(const std::string& name, const std::string& first, int days = 1);
};

// Each strategy, and some with "hosts-" or "sealed-" before them for a deployment.
std::vector<std::string> ways_to_run();

}  // namespace almanac::test
