#include "launcher/store/sqlite/folder_lock.hpp"

#include <fcntl.h>

#include <array>

#include "common/support/errors.hpp"

namespace almanac {
namespace {

// Each kind is one byte of the same file.
struct flock range_of(FolderLock::Kind kind) {
  return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = static_cast<off_t>(kind), .l_len = 1};
}

}  // namespace

FolderLock::FolderLock(const Path& folder, Kind kind) : kind_(kind) {
  if (!exists(folder)) {
    prepare_directory(folder);
    permissions(folder, std::filesystem::perms::owner_all);
  }
  file_ = Descriptor(::open((folder / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600));
  if (!file_)
    throw InputError("{}: cannot write there: {}. Name a directory that you may write to.", shown(folder),
                     last_system_error());
}

bool FolderLock::try_to_take() {
  struct flock range = range_of(kind_);
  return ::fcntl(file_.get(), F_OFD_SETLK, &range) == 0;
}

void FolderLock::take() {
  struct flock range = range_of(kind_);
  if (::fcntl(file_.get(), F_OFD_SETLKW, &range) != 0)
    throw RunError("the data folder cannot be locked: {}.", last_system_error());
}

bool FolderLock::is_held_by_another() const {
  struct flock range = range_of(kind_);
  return ::fcntl(file_.get(), F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

}  // namespace almanac
