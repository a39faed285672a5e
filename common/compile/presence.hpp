#pragma once

#include "common/model/instance.hpp"

namespace almanac {

// Takes people out of the meetings that lie before they start or after they leave, and forgets the calendars of those
// who are not there at all. Series must have been expanded, and the previous schedule must be in the instance's terms.
//
// Who belongs to a meeting must be known before its time is. So a meeting goes by its pin, its previous place or its
// standing time. One that has none of those is kept to the longest stretch of its dates in which nobody starts or
// leaves.
void respect_peoples_dates(Instance& instance);

}  // namespace almanac
