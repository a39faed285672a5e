#pragma once

#include "agents/strategies/strategy.hpp"

// ALMA (Danassis, Filos-Ratsikas and Faltings, 2019), as Wiedemair (2022) adapted it to meetings.
namespace almanac {

Strategy alma_strategy();

}  // namespace almanac
