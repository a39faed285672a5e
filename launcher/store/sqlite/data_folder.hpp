#pragma once

#include "launcher/store/sqlite/database.hpp"
#include "launcher/store/sqlite/folder_lock.hpp"
#include "launcher/store/sqlite/vault.hpp"

namespace almanac {

class FolderInUse : public InputError {
 public:
  using InputError::InputError;
};

// The folder in which a service keeps everything: its database, and beside that the key.
//
// Invariant: while this object lives, the database has the present schema, and the key is the one that it was written
// with.
class DataFolder {
 public:
  static constexpr const char* kDatabase = "almanac.db";
  static constexpr const char* kKey = "key";
  static constexpr const char* kBackups = "backups";  // Those that almanac makes by itself.
  static constexpr const char* kRuns = "runs";

  enum class Use : std::uint8_t {
    sole,    // It is made or migrated if need be. Nobody else may have it for this use.
    beside,  // For what a running service does not keep in memory.
  };

  // Throws InputError.
  DataFolder(Path path, Use use);

  const Path& path() const { return path_; }
  Database& database() { return *database_; }
  const Vault& vault() const { return *vault_; }

 private:
  void read_or_make_key();

  Path path_;
  std::optional<FolderLock> lock_;
  std::optional<Database> database_;
  std::optional<Vault> vault_;
};

}  // namespace almanac
