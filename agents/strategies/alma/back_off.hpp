#pragma once

#include <cstdint>

#include "proto/settings.pb.h"

namespace almanac {

// The probability of giving up a contested start. It falls as the loss rises, and less steeply as rounds go by.
double back_off_probability(const proto::AlmaSettings& settings, double loss, std::uint32_t round);

}  // namespace almanac
