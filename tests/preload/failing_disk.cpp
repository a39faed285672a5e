// For LD_PRELOAD: lets a test kill a program, or fail its call, at any one step of writing into a folder.
//
// FAULT_FOLDER names the folder, and FAULT_STEP counts the calls that change it, from 1. FAULT_KIND is "kill", "once",
// or "full" for that call and all later ones. When the fault strikes, FAULT_MARK is made as a directory.
#include <dlfcn.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string>
#include <string_view>

namespace {

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool strikes(std::string_view path) {
  static long step = 0;
  const std::string_view folder = variable("FAULT_FOLDER");
  if (folder.empty() || !path.starts_with(folder)) return false;
  const long chosen = std::stol(std::string(variable("FAULT_STEP")));
  if (++step < chosen || (step > chosen && variable("FAULT_KIND") != "full")) return false;
  constexpr int kWorkingDirectory = -100;
  ::syscall(SYS_mkdirat, kWorkingDirectory, std::getenv("FAULT_MARK"), 0700);
  if (variable("FAULT_KIND") == "kill") std::raise(SIGKILL);
  errno = ENOSPC;
  return true;
}

std::string path_of(int descriptor) {
  std::array<char, 4096> path{};
  const ssize_t size = ::readlink(("/proc/self/fd/" + std::to_string(descriptor)).c_str(), path.data(), path.size());
  return {path.data(), size < 0 ? 0 : static_cast<std::size_t>(size)};
}

template <class Result = int, class... Passed>
Result forward_unless_struck(const char* name, std::string_view path, Passed... arguments) {
  return strikes(path) ? -1 : reinterpret_cast<Result (*)(Passed...)>(::dlsym(RTLD_NEXT, name))(arguments...);
}

}  // namespace

extern "C" {

int failing_rename(const char* from, const char* to) __asm__("rename");
int failing_link(const char* from, const char* to) __asm__("link");
int failing_symlink(const char* from, const char* to) __asm__("symlink");
int failing_remove(const char* path) __asm__("remove");
int failing_mkdir(const char* path, mode_t mode) __asm__("mkdir");
int failing_fsync(int descriptor) __asm__("fsync");
ssize_t failing_write(int descriptor, const void* bytes, size_t size) __asm__("write");

int failing_rename(const char* from, const char* to) { return forward_unless_struck("rename", to, from, to); }
int failing_link(const char* from, const char* to) { return forward_unless_struck("link", to, from, to); }
int failing_symlink(const char* from, const char* to) { return forward_unless_struck("symlink", to, from, to); }
int failing_remove(const char* path) { return forward_unless_struck("remove", path, path); }
int failing_mkdir(const char* path, mode_t mode) { return forward_unless_struck("mkdir", path, path, mode); }
int failing_fsync(int descriptor) { return forward_unless_struck("fsync", path_of(descriptor), descriptor); }
ssize_t failing_write(int descriptor, const void* bytes, size_t size) {
  return forward_unless_struck<ssize_t>("write", path_of(descriptor), descriptor, bytes, size);
}
}
