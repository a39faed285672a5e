#pragma once

#include "common/record/renaming.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// What keeps memory and the database from growing, and forgets people who were removed. It goes with each run of the
// whole team, since only that may change the record's names.

// Takes what has been over for some days out of memory. It stays in the database for people to look up, for 400 days.
void retire_the_past(Amendment& change);

// The removed people and rooms that the record no longer plans with, and that are owed nothing more.
std::vector<EntityPointer> ready_to_be_forgotten(ReadTransaction& sql, const Snapshot& snapshot);

// How the record's names change when those are forgotten.
NewNames names_of_the_forgotten(const std::vector<EntityPointer>& forgotten);

// Deletes all else that is known of them.
void forget(Amendment& change, const std::vector<EntityPointer>& forgotten);

// Nobody could give another owner to a private meeting whose owner has left, so it goes to the first of its people.
void hand_on_private_meetings(Amendment& change);

}  // namespace almanac::service
