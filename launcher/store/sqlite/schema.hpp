#pragma once

#include <span>

#include "launcher/store/sqlite/database.hpp"

namespace almanac {

// The steps from an empty database to the present schema. The list is only ever added to, and a database's
// `user_version` says how many of them it has had.
std::span<const char* const> migrations();

// Takes the steps that are lacking, all or none. `before_changing` is called first, with the version, unless the
// database is new. Throws InputError for a database of a later almanac, or of another program.
void migrate(Database& database, const std::function<void(int version)>& before_changing,
             std::span<const char* const> steps = migrations());

// What SQLite's own checks find wrong.
std::vector<std::string> damage_in(ReadTransaction& sql);

}  // namespace almanac
