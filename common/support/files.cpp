#include "common/support/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "common/support/descriptor.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

mode_t mode_for(Access access) {
  if (access == Access::owner_only) return 0600;
  return access == Access::executable ? 0777 : 0666;
}

// Pipes and some file systems cannot be synchronised, and say so with EINVAL.
bool write_durably(const Descriptor& file, std::string_view bytes) {
  return write_all(file.get(), bytes) && (::fsync(file.get()) == 0 || errno == EINVAL || errno == EROFS);
}

bool write_named(const Path& path, std::string_view bytes, int flags, mode_t mode) {
  Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, mode));
  return file && write_durably(file, bytes) && file.close();
}

// Where it can, it writes a file without a name, which leaves nothing behind if the process is killed meanwhile.
bool write_new(const Path& path, std::string_view bytes, mode_t mode) {
  Descriptor file(::open(path.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
  if (file && !write_durably(file, bytes)) return false;
  const std::string handle = fmt::format("/proc/self/fd/{}", file.get());
  if (file && ::linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0) return file.close();
  return write_named(path, bytes, O_CREAT | O_EXCL, mode);
}

}  // namespace

std::string shown(const Path& path) { return printable(path.string()); }

std::string last_system_error() { return std::generic_category().message(errno); }

std::string read_file(const Path& path, std::size_t most_bytes) {
  const auto unreadable = [&] {
    return InputError("{}: cannot read it: {}. Give the path of a readable file.", shown(path), last_system_error());
  };
  const auto too_large = [&] {
    return InputError("{}: larger than the limit of {} bytes. Split it, or check that it is the right file.",
                      shown(path), with_commas(most_bytes));
  };
  const Descriptor file(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file || ::fstat(file.get(), &status) != 0) throw unreadable();
  if (static_cast<std::size_t>(status.st_size) > most_bytes) throw too_large();
  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, 65536> block{};
  for (;;) {
    const ssize_t count = ::read(file.get(), block.data(), block.size());
    if (count == 0) return bytes;
    if (count < 0) throw unreadable();
    if (bytes.size() + count > most_bytes) throw too_large();
    bytes.append(block.data(), count);
  }
}

void write_file(const Path& path, std::string_view bytes, Access access) {
  const auto failure = [&] {
    return fmt::format("{}: cannot write it: {}. Check the directory, its permissions and the free space.", shown(path),
                       last_system_error());
  };
  std::error_code ignored;
  if (std::filesystem::is_other(path, ignored)) {  // A pipe or a device must not be replaced.
    if (!write_named(path, bytes, 0, 0)) throw RunError("{}", failure());
    return;
  }
  const Path target = std::filesystem::weakly_canonical(std::filesystem::absolute(path));
  const Path draft = target.parent_path() / fmt::format(".almanac-{}.part", ::gettid());
  const mode_t mode = mode_for(access);
  ::unlink(draft.c_str());
  if (!write_new(draft, bytes, mode) || ::rename(draft.c_str(), target.c_str()) != 0) {
    const std::string message = failure();
    ::unlink(draft.c_str());
    throw RunError("{}", message);
  }
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

void prepare_directory(const Path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (!error && ::access(path.c_str(), W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (error) {
    throw InputError("{}: cannot write there: {}. Name a directory that you may write to.", shown(path),
                     error.message());
  }
}

ScratchDirectory::ScratchDirectory() {
  // The path of a Unix socket holds 107 bytes, and travels as UTF-8, so any other TMPDIR is passed over.
  constexpr std::size_t kLongestParent = 70;
  std::error_code error;
  Path parent = std::filesystem::temp_directory_path(error);
  if (error || parent.is_relative() || find_invalid_utf8(parent.native()) || parent.native().size() > kLongestParent)
    parent = "/tmp";
  std::string name = parent / "almanac-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) {
    throw RunError("cannot make a directory in {}: {}. Set TMPDIR to a writable one.", shown(parent),
                   last_system_error());
  }
  path_ = name;
}

ScratchDirectory::~ScratchDirectory() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace almanac
