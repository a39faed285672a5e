#pragma once

#include "common/record/renaming.hpp"
#include "launcher/store/divided_record.hpp"
#include "launcher/store/sqlite/database.hpp"

namespace almanac {

// How a divided record lies in the database. An invite that leaves its dossier moves to the *past*, which no run
// reads. Deliveries still need it, since a series is written with all its history.

DividedRecord load_record(ReadTransaction& sql);

// Only what a delivery to those names needs: their meetings with the past, their recipients, and all notes.
DividedRecord load_record_for(ReadTransaction& sql, const std::set<std::string>& names);

// Gives each dossier the past of the volumes that it still has.
void add_the_past(ReadTransaction& sql, DividedRecord& record);

// Writes what differs, and enters in the outbox whoever that concerns. `before` is what the database holds.
void save_record(WriteTransaction& sql, const DividedRecord& before, const DividedRecord& after);

// The organizer and a person with the same address share a mailbox, and so what it was told. This adds either to the
// other.
void add_sharers_of_a_mailbox(ReadTransaction& sql, std::set<std::string>& names);

struct PastInvite {
  std::string meeting;  // As in `Dossier`.
  Invite invite;
};

// Those that begin within that time, and that the reader came to.
std::vector<PastInvite> past_of_reader(ReadTransaction& sql, const std::string& name, const Interval& time);
std::vector<PastInvite> past_of_meeting(ReadTransaction& sql, const std::string& meeting);

void rename_in_the_past(WriteTransaction& sql, const NewNames& names);
void delete_past_before(WriteTransaction& sql, Seconds time);

}  // namespace almanac
