#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <variant>
#include <vector>

#include "common/support/errors.hpp"
#include "common/support/files.hpp"

namespace almanac {

// The database could not be read or written. A transaction that meets this has changed nothing.
class StoreFailure : public RunError {
 public:
  StoreFailure(const std::string& text, bool full) : RunError("{}", text), is_full(full) {}

  bool is_full;
};

// One SQLite file, for any number of threads and processes. Each transaction has a connection to itself.
//
// Invariant: once `commit` has returned, the change outlasts a crash and a loss of power. Readers never wait.
class Database {
 public:
  // Makes the file, for its user alone, if there is none.
  explicit Database(Path file);
  ~Database();

  const Path& file() const { return file_; }

  // Whether the latest attempt to write has failed.
  bool is_failing() const { return is_failing_; }

  // By SQLite's online backup, into a new file that needs no log beside it.
  void copy_to(const Path& file);

  // Folds the log into the file. So what was deleted is gone from the disk too.
  void checkpoint();

 private:
  friend class ReadTransaction;
  friend class WriteTransaction;
  struct Handle;

  std::unique_ptr<Handle> borrow();
  void give_back(std::unique_ptr<Handle> handle);

  Path file_;
  std::mutex pool_mutex_;
  std::vector<std::unique_ptr<Handle>> idle_;
  std::mutex writer_;  // SQLite would have this process's writers poll for their turn.
  std::atomic<bool> is_failing_ = false;
};

using SqlValue = std::variant<std::nullopt_t, std::int64_t, std::string_view>;
using SqlValues = std::initializer_list<SqlValue>;

// A row of a result. NULL is the empty text, and 0.
struct SqlRow : std::vector<std::string> {
  std::int64_t number(std::size_t column) const;
};

// Sees the database as of one moment. Only the files of this folder hold SQL.
class ReadTransaction {
 public:
  explicit ReadTransaction(Database& database) : ReadTransaction(database, /*writes=*/false) {}
  ReadTransaction(const ReadTransaction&) = delete;
  ReadTransaction& operator=(const ReadTransaction&) = delete;
  ~ReadTransaction();

  // `visit` must not run the same statement.
  void for_each(const std::string& sql, SqlValues values, const std::function<void(SqlRow&)>& visit);
  std::vector<SqlRow> rows(const std::string& sql, SqlValues values = {});

  // The first column of the first row.
  std::optional<std::string> text(const std::string& sql, SqlValues values = {});
  std::int64_t number(const std::string& sql, SqlValues values = {});

 protected:
  ReadTransaction(Database& database, bool writes);

  Database& database_;
  std::unique_lock<std::mutex> turn_;
  std::unique_ptr<Database::Handle> handle_;
};

// It is undone unless it is committed.
class WriteTransaction : public ReadTransaction {
 public:
  explicit WriteTransaction(Database& database) : ReadTransaction(database, /*writes=*/true) {}

  // Returns how many rows it has changed.
  int run(const std::string& sql, SqlValues values = {});
  void run_script(const std::string& statements);
  void commit();
};

}  // namespace almanac
