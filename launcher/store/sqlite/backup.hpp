#pragma once

#include "common/time/civil_time.hpp"
#include "launcher/store/sqlite/data_folder.hpp"

namespace almanac {

// A backup is one SQLite file: the database as of one moment, with a further table for the key.

// It replaces the file whole or not at all, and only if that is a backup too. Others may write meanwhile.
void write_backup(Database& database, const Vault& vault, const Path& file);

// Makes a new data folder of a backup, and returns the real time at which that was taken. Throws InputError.
Seconds unpack_backup(const Path& file, const Path& folder);

}  // namespace almanac
