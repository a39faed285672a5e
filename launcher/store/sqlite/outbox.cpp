#include "launcher/store/sqlite/outbox.hpp"

#include "common/formats/schedules/record_json.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

constexpr std::int64_t kEntriesAtOnce = 24;

std::vector<OutboxEntry> entries_where(ReadTransaction& sql, const std::string& condition, SqlValues values = {}) {
  return mapped(sql.rows("SELECT name, generation, attempts, failure FROM outbox WHERE " + condition, values),
                [](const SqlRow& row) {
                  return OutboxEntry{row[0], row.number(1), static_cast<int>(row.number(2)), row[3]};
                });
}

}  // namespace

void owe(WriteTransaction& sql, const std::string& name) {
  sql.run(
      "INSERT INTO outbox(name) SELECT ?1 WHERE ?1 = '' OR ?1 IN (SELECT name FROM outbox) OR ?1 IN (SELECT key FROM "
      "ledgers)"
      " OR EXISTS(SELECT 1 FROM recipients WHERE name = ?1 AND is_reached)"
      " ON CONFLICT DO UPDATE SET generation = generation + 1, next_try = iif(attempts > 2, next_try, 0)",
      {name});
}

void owe_everyone(WriteTransaction& sql) {
  for (const SqlRow& row : sql.rows("SELECT name FROM recipients UNION SELECT key FROM ledgers UNION SELECT ''"))
    owe(sql, row[0]);
}

void owe_renamed(WriteTransaction& sql, const std::string& name) {
  sql.run(
      "INSERT INTO outbox(name, is_renamed) VALUES(?, 1) ON CONFLICT DO UPDATE SET generation = generation + 1, "
      "is_renamed = 1, next_try = 0",
      {name});
}

void owe_note(WriteTransaction& sql, const Note& note) {
  JsonWriter json;
  write_note(json, note);
  const std::string text = json.take();
  std::vector<std::string> names = note.readers;
  if (note.is_for_the_organizer) names.emplace_back(kOrganizerInOutbox);
  for (const std::string& name : names) {
    owe(sql, name);
    sql.run("INSERT INTO owed_notes SELECT name, generation, ?2 FROM outbox WHERE name = ?1", {name, text});
  }
}

std::vector<OutboxEntry> next_in_outbox(ReadTransaction& sql, Seconds now) {
  std::vector<OutboxEntry> entries =
      entries_where(sql, "is_renamed AND EXISTS(SELECT 1 FROM outbox WHERE is_renamed AND next_try <= ?)", {now});
  if (entries.empty())
    entries = entries_where(sql, "NOT is_renamed AND next_try <= ? AND attempts = 0 ORDER BY rowid LIMIT ?",
                            {now, kEntriesAtOnce});
  if (entries.empty())
    entries =
        entries_where(sql, "NOT is_renamed AND next_try <= ? ORDER BY next_try LIMIT ?", {now, kEntriesAtOnce / 3});
  return entries;
}

std::vector<OutboxEntry> whole_outbox(ReadTransaction& sql) { return entries_where(sql, "1 ORDER BY name"); }

std::string failure_in_outbox(ReadTransaction& sql, const std::string& name) {
  return sql.text("SELECT failure FROM outbox WHERE name = ?", {name}).value_or("");
}

std::vector<Note> notes_owed_to(ReadTransaction& sql, const OutboxEntry& entry) {
  return mapped(
      sql.rows("SELECT json FROM owed_notes WHERE name = ? AND generation <= ?", {entry.name, entry.generation}),
      [](const SqlRow& row) {
        const SourceText source{"the outbox", row[0]};
        return read_note({source, parse_json(source)});
      });
}

// An entry that is left goes to the end of the line, so that a busy few cannot keep the others waiting.
void mark_delivered(WriteTransaction& sql, const OutboxEntry& entry) {
  sql.run("DELETE FROM owed_notes WHERE name = ? AND generation <= ?", {entry.name, entry.generation});
  sql.run("DELETE FROM outbox WHERE name = ? AND generation = ?", {entry.name, entry.generation});
  sql.run("UPDATE outbox SET attempts = 0, failure = '', rowid = (SELECT max(rowid) + 1 FROM outbox) WHERE name = ?",
          {entry.name});
}

void mark_failed(WriteTransaction& sql, const OutboxEntry& entry, const std::string& failure, Seconds next_try) {
  sql.run("UPDATE outbox SET attempts = attempts + 1, failure = ?, next_try = ? WHERE name = ?",
          {failure, next_try, entry.name});
}

void retry_at_once(WriteTransaction& sql) { sql.run("UPDATE outbox SET next_try = 0 WHERE next_try > 0"); }

}  // namespace almanac
