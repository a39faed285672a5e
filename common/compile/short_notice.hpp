#pragma once

#include "common/compile/past.hpp"

namespace almanac {

// Closes the starts that are sooner than a meeting's notice allows. A meeting that was sent for such a start keeps it,
// and has no other unless it can no longer take place there.
//
// Nobody is added to that meeting either. It stays as it was sent if it can, and else its newcomers are marked as
// `unwarned_at` there.
void close_starts_within_notice(Instance& instance, Knowledge knowledge);

}  // namespace almanac
