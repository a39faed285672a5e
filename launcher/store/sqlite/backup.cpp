#include "launcher/store/sqlite/backup.hpp"

#include <unistd.h>

#include <fstream>

#include "launcher/store/sqlite/schema.hpp"

namespace almanac {
namespace {

bool is_a_database(const Path& file) {
  constexpr std::string_view kHeader = "SQLite format 3";
  std::string head(kHeader.size(), '\0');
  std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
  return head == kHeader;
}

// Removes its files at the end of the scope.
struct DraftFile {
  explicit DraftFile(const Path& beside)
      : path(absolute(beside).parent_path() / fmt::format(".almanac-{}.part", ::getpid())) {}
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile() {
    for (const char* ending : {"", "-wal", "-shm", "-journal"}) ::unlink((path.string() + ending).c_str());
  }

  Path path;
};

}  // namespace

void write_backup(Database& database, const Vault& vault, const Path& file) {
  std::error_code missing;
  if (equivalent(file, database.file(), missing) || file.filename() == DataFolder::kDatabase ||
      (exists(file) && !is_a_database(file)))
    throw InputError("{} is there, and is not a backup. Name another file.", shown(file));
  const DraftFile draft(file);
  database.copy_to(draft.path);
  {
    Database copy(draft.path);
    WriteTransaction sql(copy);
    sql.run_script("CREATE TABLE backup(key TEXT, made INTEGER)");
    sql.run("INSERT INTO backup VALUES(?, ?)", {vault.key(), std::int64_t{std::time(nullptr)}});
    sql.commit();
  }
  // Closing it has folded its log into it, unless the disk is full.
  if (exists(Path(draft.path.string() + "-wal")))
    throw RunError("{}: cannot write it. Check the free space.", shown(file));
  std::filesystem::rename(draft.path, file);
}

Seconds unpack_backup(const Path& file, const Path& folder) {
  const auto refusal = [&](const std::string& why) {
    return InputError("{}: {}. Give a file that `launcher admin backup` has written.", shown(file), why);
  };
  if (!is_a_database(file)) throw refusal(exists(file) ? "it is not a backup" : "there is no such file");
  copy_file(file, folder / DataFolder::kDatabase);
  permissions(folder / DataFolder::kDatabase, std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
  try {
    Database database(folder / DataFolder::kDatabase);
    WriteTransaction sql(database);
    if (const std::vector<std::string> damage = damage_in(sql); !damage.empty())
      throw refusal("it is damaged: " + damage.front());
    if (sql.number("SELECT count(*) FROM sqlite_schema WHERE name = 'backup'") == 0)
      throw refusal("it is not a backup");
    const SqlRow label = sql.rows("SELECT key, made FROM backup").at(0);
    write_file(folder / DataFolder::kKey, label[0] + '\n', Access::owner_only);
    sql.run_script("DROP TABLE backup");
    sql.commit();
    return label.number(1);
  } catch (const StoreFailure& failure) {
    if (failure.is_full) throw;
    throw refusal("it is damaged or cut off");
  }
}

}  // namespace almanac
