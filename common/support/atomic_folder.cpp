#include "common/support/atomic_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

namespace fs = std::filesystem;

constexpr const char* kWork = ".almanac-change";
// In the working directory:
constexpr const char* kJournal = "journal";  // A line for each file: + if the draft has it, else -.
constexpr const char* kCurrent = "current";  // A link to the old files, and then to the draft.
constexpr const char* kDecided = "decided";  // In place of that link: a file that holds the draft's name.

void sync_directory(const Path& path) {
  const Descriptor directory(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (directory) ::fsync(directory.get());  // Not every file system can; the files' own contents were checked.
}

void replace_by_link(const Path& path, const Path& target, const Path& scratch) {
  fs::create_symlink(target, scratch);
  fs::rename(scratch, path);
}

}  // namespace

AtomicFolder::AtomicFolder(const Path& path) : path_(path), work_(path / kWork) {
  prepare_directory(path);
  lock();
  finish();
}

// The lock ends with the process, so none is ever left behind. NFS can lock only a file that is open for writing.
void AtomicFolder::lock() {
  for (const auto& [name, flags] : {std::pair(".", O_RDONLY), std::pair(".almanac-lock", O_RDWR | O_CREAT)}) {
    lock_ = Descriptor(::open((path_ / name).c_str(), flags | O_CLOEXEC, 0666));
    if (::flock(lock_.get(), LOCK_EX | LOCK_NB) == 0) return;
    if (errno == EWOULDBLOCK)
      throw InputError("{}: another run is using this folder. Wait until it has ended, or give another --out.",
                       shown(path_));
  }
  throw RunError("{}: cannot lock it: {}. Write the results to a local disk.", shown(path_), last_system_error());
}

void AtomicFolder::replace(const std::set<Path>& old_files, const Path& draft) {
  finish();
  const std::set<Path> new_files = files_under(path_ / draft);
  std::set<Path> files = new_files;
  files.insert(old_files.begin(), old_files.end());
  const auto try_to_finish = [&] {
    try {
      finish();
    } catch (const std::exception&) {  // The files read rightly through their links.
    }
  };
  try {
    fs::create_directory(work_);
    std::string journal;
    for (const Path& file : files) journal += (new_files.contains(file) ? '+' : '-') + file.string() + '\n';
    write_file(work_ / kJournal, journal);
    for (const Path& file : new_files) fs::create_directories((path_ / file).parent_path());
    if (link_through_current(files)) {
      sync_directory(path_ / draft);
      sync_directory(path_);
      replace_by_link(work_ / kCurrent, ".." / draft, work_ / "link");
    } else {
      write_file(work_ / kDecided, draft.string());
    }
  } catch (const std::exception& error) {
    try_to_finish();
    const auto* cause = dynamic_cast<const fs::filesystem_error*>(&error);
    if (cause == nullptr) throw;
    throw RunError(
        "{}: cannot change the results there: {}. They are as they were. Check the permissions and the free space.",
        shown(path_), cause->code().message());
  }
  sync_directory(work_);
  try_to_finish();
}

// False if the file system has no symbolic links.
bool AtomicFolder::link_through_current(const std::set<Path>& files) {
  std::error_code error;
  fs::create_symlink("old", work_ / kCurrent, error);
  if (error == std::errc::operation_not_permitted || error == std::errc::operation_not_supported ||
      error == std::errc::function_not_supported)
    return false;
  if (error) throw fs::filesystem_error("", error);
  const Path current = fs::canonical(work_) / kCurrent;
  for (const Path& file : files) {
    const Path place = path_ / file;
    if (!fs::exists(place.parent_path())) continue;
    if (fs::exists(place)) link_or_copy(place, work_ / "old" / file);
    replace_by_link(place, (current / file).lexically_relative(fs::canonical(place.parent_path())), work_ / "link");
  }
  return true;
}

// Completes a change that was decided, or undoes one that was not. Every step can be repeated.
void AtomicFolder::finish() {
  if (!fs::exists(work_)) return;
  const bool has_journal = fs::exists(work_ / kJournal);
  const bool without_links = fs::exists(work_ / kDecided);
  const Path source = without_links ? path_ / read_file(work_ / kDecided, SIZE_MAX) : work_ / kCurrent;
  std::set<Path> directories;
  for (const std::string& line : split(has_journal ? read_file(work_ / kJournal, SIZE_MAX) : "", '\n')) {
    if (line.empty() || !stays_inside(line.substr(1))) continue;
    const Path file = line.substr(1);
    const Path place = path_ / file;
    if (file.has_parent_path()) directories.insert(place.parent_path());
    const bool linked = fs::is_symlink(place) && fs::read_symlink(place).string().find(kWork) != std::string::npos;
    if (!linked && !without_links) continue;
    if (fs::exists(source / file)) {
      fs::rename(source / file, place);
    } else if (linked || line.front() == '-') {
      fs::remove(place);
    }
  }
  for (const Path& directory : directories) {
    if (fs::is_directory(fs::symlink_status(directory)) && fs::is_empty(directory)) fs::remove(directory);
  }
  sync_directory(path_);
  fs::remove(work_ / kJournal);
  if (fs::exists(source) && fs::canonical(source).parent_path() == fs::canonical(path_) &&
      fs::canonical(source).filename().string().starts_with(kOwnPrefix))
    fs::remove_all(fs::canonical(source));
  fs::remove_all(work_);
}

bool stays_inside(const Path& file) {
  return !file.empty() && file.is_relative() && std::count(file.begin(), file.end(), "..") == 0;
}

std::set<Path> files_under(const Path& directory) {
  std::set<Path> files;
  if (!fs::exists(directory)) return files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(directory)) {
    if (entry.is_regular_file()) files.insert(entry.path().lexically_relative(directory));
  }
  return files;
}

void link_or_copy(const Path& file, const Path& copy) {
  fs::create_directories(copy.parent_path());
  std::error_code error;
  fs::create_hard_link(fs::canonical(file), copy, error);
  if (error) fs::copy_file(file, copy);
}

}  // namespace almanac
