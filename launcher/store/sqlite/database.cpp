#include "launcher/store/sqlite/database.hpp"

#include <SQLiteCpp/Backup.h>
#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>
#include <fcntl.h>
#include <sqlite3.h>

#include <map>

#include "common/support/descriptor.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr int kPatienceMilliseconds = 20'000;  // With a writer in another process.

template <class Work>
auto on_the_file(const Path& file, Work&& work) try {
  return work();
} catch (const SQLite::Exception& error) {
  const int code = error.getErrorCode();
  const bool is_damaged = code == SQLITE_CORRUPT || code == SQLITE_NOTADB;
  throw StoreFailure(fmt::format("{}: {}. {}", shown(file), error.what(),
                                 is_damaged ? "Restore a backup with `launcher admin restore`."
                                            : "Check the free space, and who may write there."),
                     code == SQLITE_FULL);
}

void create_for_its_user(const Path& file) {
  // Closing any descriptor of an open database would drop this process's locks on it, so only a new file is opened.
  const Descriptor made(::open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
}

}  // namespace

struct Database::Handle {
  explicit Handle(const Path& file)
      : connection(file.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_NOMUTEX, kPatienceMilliseconds) {
    connection.exec(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;"
        "PRAGMA cache_size = -512; PRAGMA journal_size_limit = 4194304; PRAGMA temp_store = MEMORY");
  }

  void execute(const std::string& sql, SqlValues values, const std::function<void(SqlRow&)>& visit) {
    SQLite::Statement& statement = prepared.try_emplace(sql, connection, sql).first->second;
    const std::unique_ptr<SQLite::Statement, void (*)(SQLite::Statement*)> reset(&statement,
                                                                                 [](SQLite::Statement* used) {
                                                                                   used->tryReset();
                                                                                   used->clearBindings();
                                                                                 });
    int position = 0;
    for (const SqlValue& value : values) {
      ++position;
      if (const auto* number = std::get_if<std::int64_t>(&value)) statement.bind(position, *number);
      if (const auto* text = std::get_if<std::string_view>(&value)) statement.bind(position, std::string(*text));
    }
    while (statement.executeStep()) {
      SqlRow row;
      for (int column = 0; column < statement.getColumnCount(); ++column)
        row.push_back(statement.getColumn(column).getString());
      if (visit) visit(row);
    }
  }

  SQLite::Database connection;
  std::map<std::string, SQLite::Statement> prepared;
};

Database::Database(Path file) : file_(std::move(file)) {
  create_for_its_user(file_);
  give_back(borrow());
}

Database::~Database() = default;

std::unique_ptr<Database::Handle> Database::borrow() {
  if (const std::lock_guard lock(pool_mutex_); !idle_.empty()) {
    std::unique_ptr<Handle> handle = std::move(idle_.back());
    idle_.pop_back();
    return handle;
  }
  return on_the_file(file_, [&] { return std::make_unique<Handle>(file_); });
}

void Database::give_back(std::unique_ptr<Handle> handle) {
  const std::lock_guard lock(pool_mutex_);
  idle_.push_back(std::move(handle));
}

void Database::copy_to(const Path& file) {
  const std::unique_ptr<Handle> source = borrow();
  create_for_its_user(file);
  on_the_file(file, [&] {
    SQLite::Database copy(file.string(), SQLite::OPEN_READWRITE);
    const int result = SQLite::Backup(copy, source->connection).executeStep();
    if (result != SQLITE_DONE) throw SQLite::Exception(sqlite3_errstr(result), result);
    copy.exec("PRAGMA journal_mode = DELETE");
  });
}

void Database::checkpoint() {
  std::unique_ptr<Handle> handle = borrow();
  const std::lock_guard turn(writer_);
  constexpr int kPatienceWithReaders = 200;
  handle->connection.setBusyTimeout(kPatienceWithReaders);
  handle->connection.tryExec("PRAGMA wal_checkpoint(TRUNCATE)");
}

std::int64_t SqlRow::number(std::size_t column) const { return parse_number<std::int64_t>(at(column)).value_or(0); }

ReadTransaction::ReadTransaction(Database& database, bool writes)
    : database_(database),
      turn_(writes ? std::unique_lock(database.writer_) : std::unique_lock<std::mutex>()),
      handle_(database.borrow()) {
  on_the_file(database_.file_, [&] { handle_->execute(writes ? "BEGIN IMMEDIATE" : "BEGIN", {}, {}); });
}

ReadTransaction::~ReadTransaction() {
  const auto has_ended = [&] { return sqlite3_get_autocommit(handle_->connection.getHandle()) != 0; };
  if (!has_ended()) handle_->connection.tryExec("ROLLBACK");
  if (has_ended()) database_.give_back(std::move(handle_));
}

void ReadTransaction::for_each(const std::string& sql, SqlValues values,
                               const std::function<void(SqlRow&)>& visit) try {
  on_the_file(database_.file_, [&] { handle_->execute(sql, values, visit); });
} catch (const StoreFailure&) {
  if (turn_) database_.is_failing_ = true;
  throw;
}

std::vector<SqlRow> ReadTransaction::rows(const std::string& sql, SqlValues values) {
  std::vector<SqlRow> all;
  for_each(sql, values, [&](SqlRow& row) { all.push_back(std::move(row)); });
  return all;
}

std::optional<std::string> ReadTransaction::text(const std::string& sql, SqlValues values) {
  std::vector<SqlRow> all = rows(sql, values);
  return all.empty() ? std::nullopt : std::optional(std::move(all.front().front()));
}

std::int64_t ReadTransaction::number(const std::string& sql, SqlValues values) {
  return parse_number<std::int64_t>(text(sql, values).value_or("")).value_or(0);
}

int WriteTransaction::run(const std::string& sql, SqlValues values) {
  for_each(sql, values, {});
  return handle_->connection.getChanges();
}

void WriteTransaction::run_script(const std::string& statements) {
  on_the_file(database_.file_, [&] { handle_->connection.exec(statements); });
}

void WriteTransaction::commit() {
  run("COMMIT");
  database_.is_failing_ = false;
}

}  // namespace almanac
