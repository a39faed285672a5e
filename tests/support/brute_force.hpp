#pragma once

#include "common/model/instance.hpp"

namespace almanac::test {

// The best welfare, by trying everything. It shares none of the product's reasoning about candidates or clashes.
Utility best_welfare(const Instance& instance);

}  // namespace almanac::test
