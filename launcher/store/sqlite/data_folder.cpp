#include "launcher/store/sqlite/data_folder.hpp"

#include "launcher/store/sqlite/backup.hpp"
#include "launcher/store/sqlite/schema.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac {

DataFolder::DataFolder(Path path, Use use) : path_(std::move(path)) {
  if (use == Use::beside && !exists(path_ / kDatabase))
    throw InputError("{}: there is no {} in it. Give the --data of a service, or start one with `launcher serve`.",
                     shown(path_), kDatabase);
  if (use == Use::sole && !lock_.emplace(path_, FolderLock::Kind::store).try_to_take())
    throw FolderInUse("{} is in use by another almanac. Wait until that has ended, or give another folder.",
                      shown(path_));
  database_.emplace(path_ / kDatabase);
  migrate(*database_, [&](int version) {
    if (!lock_ && !lock_.emplace(path_, FolderLock::Kind::store).try_to_take())
      throw InputError("{} is served by an older almanac. Restart the service first.", shown(path_));
    read_or_make_key();
    prepare_directory(path_ / kBackups);
    write_backup(*database_, *vault_, path_ / kBackups / fmt::format("before-leaving-version-{}.db", version));
  });
  read_or_make_key();
}

void DataFolder::read_or_make_key() {
  constexpr std::size_t kLongestKeyFile = 1000;
  const Path file = path_ / kKey;
  std::optional<std::string> proof;
  {
    ReadTransaction sql(*database_);
    proof = get(sql, Shelf::facts, "key_proof");
  }
  if (!exists(file) && proof)
    throw InputError("{} is missing. Put it back, or restore a backup, which brings the key back too.", shown(file));
  if (!exists(file)) write_file(file, Vault::new_key() + '\n', Access::owner_only);
  vault_.emplace(read_file(file, kLongestKeyFile), shown(file));
  if (proof && !vault_->open(*proof))
    throw InputError("{} is not the key of this database. Put the right one back, or restore a backup.", shown(file));
  if (proof) return;
  WriteTransaction sql(*database_);
  put(sql, Shelf::facts, "key_proof", vault_->seal(""));
  sql.commit();
}

}  // namespace almanac
