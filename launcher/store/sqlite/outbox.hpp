#pragma once

#include "common/model/note.hpp"
#include "launcher/store/sqlite/database.hpp"

namespace almanac {

// The outbox lists who may be owed something. What that is follows from the record and their ledger, so an entry can be
// worked off twice without harm.
//
// Invariant: a name is entered in the transaction that changes the record for its bearer, and taken out only by a
// delivery that has seen that change.

// The name under which the organizer is entered.
constexpr const char* kOrganizerInOutbox = "";

struct OutboxEntry {
  std::string name;
  std::int64_t generation = 0;  // It grows with each change for them.
  int attempts = 0;             // That have failed in a row.
  std::string failure;
};

// It does nothing for someone whom no delivery reaches.
void owe(WriteTransaction& sql, const std::string& name);
void owe_everyone(WriteTransaction& sql);

// An old or a new name of someone. A ledger can be handed over only if both are delivered to together.
void owe_renamed(WriteTransaction& sql, const std::string& name);

// A note that no later record will hold. It is kept until its readers have been delivered to.
void owe_note(WriteTransaction& sql, const Note& note);

// Some of those whose turn has come, with all that must go together with them. Those who have not failed come first.
std::vector<OutboxEntry> next_in_outbox(ReadTransaction& sql, Seconds now);
std::vector<OutboxEntry> whole_outbox(ReadTransaction& sql);

// Empty unless their latest delivery has failed.
std::string failure_in_outbox(ReadTransaction& sql, const std::string& name);

std::vector<Note> notes_owed_to(ReadTransaction& sql, const OutboxEntry& entry);

void mark_delivered(WriteTransaction& sql, const OutboxEntry& entry);
void mark_failed(WriteTransaction& sql, const OutboxEntry& entry, const std::string& failure, Seconds next_try);
void retry_at_once(WriteTransaction& sql);

}  // namespace almanac
