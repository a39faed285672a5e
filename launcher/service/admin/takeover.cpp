#include "launcher/service/admin/takeover.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <thread>

#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {

Takeover::Takeover(Path folder) : folder_(std::move(folder)), lock_(folder_, FolderLock::Kind::takeover) {
  lock_.take();
  // A service that was just starting may take the folder once more before it sees the lock.
  const FolderLock store(folder_, FolderLock::Kind::store);
  for (int free_looks = 0; free_looks < 2; free_looks = store.is_held_by_another() ? 0 : free_looks + 1)
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
}

Takeover::~Takeover() { hand_files_to_owner(folder_); }

std::optional<Clock> clock_of_service(const Path& folder) try {
  if (!exists(folder / DataFolder::kDatabase) || !FolderLock(folder, FolderLock::Kind::serving).is_held_by_another())
    return std::nullopt;
  Database database(folder / DataFolder::kDatabase);
  ReadTransaction sql(database);
  return Clock{get_number(sql, "clock_ahead")};
} catch (const StoreFailure&) {
  return std::nullopt;
}

void hand_files_to_owner(const Path& folder) {
  struct stat owner {};
  if (::geteuid() != 0 || ::stat(folder.c_str(), &owner) != 0 || owner.st_uid == 0) return;
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    // A file with a second name may be anyone's.
    struct stat file {};
    if (::lstat(entry->path().c_str(), &file) == 0 && file.st_uid == 0 && (S_ISDIR(file.st_mode) || file.st_nlink == 1))
      std::ignore = ::lchown(entry->path().c_str(), owner.st_uid, owner.st_gid);
  }
}

}  // namespace almanac::service
