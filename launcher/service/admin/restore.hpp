#pragma once

#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// Brings back what people had asked for when the backup was taken, and the key. The next run then brings their
// calendars in line. Returns a line that says what was done.
//
// If the folder's own database can still be read, it says exactly what has been sent since, and which tokens have been
// ended. If not, all that is to come is sent again, with sequence numbers far above the backup's.
std::string restore_backup(const Path& data, const Path& backup);

}  // namespace almanac::service
