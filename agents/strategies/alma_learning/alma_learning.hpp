#pragma once

#include "agents/strategies/strategy.hpp"

// ALMA-Learning (Danassis and Faltings, 2020): ALMA run again and again, each event learning where to open and what
// giving way really costs it.
namespace almanac {

Strategy alma_learning_strategy();

}  // namespace almanac
