#pragma once

#include "common/model/instance.hpp"
#include "common/model/reason.hpp"

namespace almanac {

// Why a meeting could have no place even if it were the only one.
Reason why_no_start(const Instance& instance, const Meeting& meeting);

}  // namespace almanac
