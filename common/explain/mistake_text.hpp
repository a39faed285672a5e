#pragma once

#include "common/team/mistake.hpp"

namespace almanac {

// What is wrong and how to mend it, without saying where.
std::string text_of(const Mistake& mistake);

}  // namespace almanac
