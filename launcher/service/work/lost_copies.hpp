#pragma once

#include "launcher/service/work/reading.hpp"
#include "launcher/store/sqlite/database.hpp"

namespace almanac::service {

// After a restore without the old database, people's calendars may hold copies that the record knows nothing of: those
// of meetings that were asked for after the backup, and those of people who were added to a meeting since.

// A restore passes over this many ids, so that it can tell which UIDs such meetings had, and never gives them again.
constexpr std::int64_t kIdsPassedOver = 100'000;

void note_that_copies_may_be_lost(WriteTransaction& sql, std::int64_t first_id);

// Enters the copies that the readings show in the record, as if it had sent them, so that the run takes them back. It
// does so for a week after the service has first run again.
void add_lost_copies(Keeper& keeper, const Snapshot& snapshot, const Readings& readings, Record& record);

}  // namespace almanac::service
