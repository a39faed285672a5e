#include "launcher/store/sqlite/schema.hpp"

#include <array>

namespace almanac {
namespace {

constexpr std::int64_t kApplicationId = 0x616C6D61;  // "alma"

constexpr const char* kFirstSchema = R"(
CREATE TABLE facts(key TEXT PRIMARY KEY, value TEXT NOT NULL);

-- What people have asked for, and what came of each meeting.
CREATE TABLE entities(kind TEXT, id TEXT, made INTEGER NOT NULL, version INTEGER NOT NULL, keys TEXT NOT NULL,
                      internal TEXT NOT NULL, PRIMARY KEY(kind, id));
CREATE TABLE holidays(key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE outcomes(key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE retired(key TEXT PRIMARY KEY, value TEXT NOT NULL);

-- The record. `invited` finds a reader's UIDs, and may list some that they no longer have.
CREATE TABLE dossiers(uid TEXT PRIMARY KEY, has_notes INTEGER NOT NULL, json TEXT NOT NULL);
CREATE INDEX dossiers_with_notes ON dossiers(uid) WHERE has_notes;
CREATE TABLE past(uid TEXT, period INTEGER, meeting TEXT NOT NULL, begins INTEGER NOT NULL, json TEXT NOT NULL,
                  PRIMARY KEY(uid, period));
CREATE INDEX past_by_meeting ON past(meeting);
CREATE INDEX past_by_time ON past(begins);
CREATE TABLE invited(name TEXT, uid TEXT, PRIMARY KEY(name, uid)) WITHOUT ROWID;

-- Delivery.
CREATE TABLE recipients(name TEXT PRIMARY KEY, position INTEGER NOT NULL, email TEXT NOT NULL,
                        is_reached INTEGER NOT NULL, json TEXT NOT NULL);
CREATE TABLE ledgers(key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE told(key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE outbox(name TEXT PRIMARY KEY, generation INTEGER NOT NULL DEFAULT 0, is_renamed INTEGER NOT NULL DEFAULT 0,
                    attempts INTEGER NOT NULL DEFAULT 0, next_try INTEGER NOT NULL DEFAULT 0,
                    failure TEXT NOT NULL DEFAULT '');
CREATE TABLE owed_notes(name TEXT NOT NULL REFERENCES outbox ON DELETE CASCADE, generation INTEGER NOT NULL,
                        json TEXT NOT NULL);

-- The service's own.
CREATE TABLE credentials(id TEXT PRIMARY KEY, hash TEXT NOT NULL UNIQUE, kind TEXT NOT NULL, person TEXT NOT NULL,
                         label TEXT NOT NULL, made INTEGER, lifetime INTEGER NOT NULL);
CREATE INDEX credentials_by_person ON credentials(person);
CREATE TABLE replies(person TEXT, key TEXT, made INTEGER NOT NULL, reply TEXT NOT NULL, PRIMARY KEY(person, key));
CREATE TABLE audit(id INTEGER PRIMARY KEY AUTOINCREMENT, at INTEGER NOT NULL, actor TEXT NOT NULL, action TEXT NOT NULL,
                   kind TEXT NOT NULL, subject TEXT NOT NULL, detail TEXT NOT NULL);
CREATE INDEX audit_by_subject ON audit(kind, subject);
)";

int version_of(Database& database, std::size_t newest) {
  ReadTransaction sql(database);
  const std::int64_t version = sql.number("PRAGMA user_version");
  if (sql.number("PRAGMA application_id") != kApplicationId && sql.number("SELECT count(*) FROM sqlite_schema") > 0)
    throw InputError("{} is not a database of almanac's. Give another one.", shown(database.file()));
  if (version > static_cast<std::int64_t>(newest))
    throw InputError("{} is of version {}, and this almanac reads up to version {}. Upgrade almanac.",
                     shown(database.file()), version, newest);
  return static_cast<int>(version);
}

}  // namespace

std::span<const char* const> migrations() {
  static constexpr std::array kSteps{kFirstSchema};
  return kSteps;
}

void migrate(Database& database, const std::function<void(int)>& before_changing, std::span<const char* const> steps) {
  const int version = version_of(database, steps.size());
  if (version == std::ssize(steps)) return;
  if (version > 0) before_changing(version);
  WriteTransaction sql(database);
  // Another process may have been quicker.
  for (const char* step : steps.subspan(sql.number("PRAGMA user_version"))) sql.run_script(step);
  sql.run_script(fmt::format("PRAGMA user_version = {}; PRAGMA application_id = {}", steps.size(), kApplicationId));
  sql.commit();
}

std::vector<std::string> damage_in(ReadTransaction& sql) {
  std::vector<std::string> found;
  for (SqlRow& row : sql.rows("PRAGMA integrity_check(10)")) {
    if (row.front() != "ok") found.push_back(std::move(row.front()));
  }
  for (const SqlRow& row : sql.rows("PRAGMA foreign_key_check"))
    found.push_back("a row of " + row.front() + " refers to none");
  return found;
}

}  // namespace almanac
