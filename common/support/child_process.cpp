#include "common/support/child_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>
#include <csignal>

#include "common/support/errors.hpp"

namespace almanac {

ChildProcess::ChildProcess(const std::vector<std::string>& command, std::string_view input, int output) {
  // A file in memory: the child reads it when it likes, and nothing is left on disk.
  const Descriptor file(::memfd_create("input", MFD_CLOEXEC));
  if (!file || !write_all(file.get(), input) || ::lseek(file.get(), 0, SEEK_SET) != 0) {
    throw RunError("cannot hand {} its input: {}", shown(command.front()), last_system_error());
  }
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& argument : command) arguments.push_back(const_cast<char*>(argument.c_str()));
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, file.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  // Outside the terminal's foreground group, a write to it could otherwise stop the child.
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGTTOU);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  errno = ::posix_spawnp(&pid_, arguments.front(), &actions, &attributes, arguments.data(), environ);
  const std::string error = errno == 0 ? "" : last_system_error();
  const bool exhausted = errno == EAGAIN || errno == ENOMEM;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error.empty()) return;
  throw RunError("cannot start {}: {}. {}", shown(command.front()), error,
                 exhausted ? "Raise the limit on processes (ulimit -u), or use --processes 2 or --in-process."
                           : "Check that it is installed.");
}

ChildProcess::~ChildProcess() {
  signal(SIGKILL);
  wait();
}

void ChildProcess::signal(int number) const {
  if (!status_) ::kill(pid_, number);
}

std::optional<int> ChildProcess::poll() {
  int status = 0;
  if (!status_ && ::waitpid(pid_, &status, WNOHANG) == pid_) status_ = status;
  return status_;
}

int ChildProcess::wait() {
  int status = 0;
  while (!status_) {
    if (::waitpid(pid_, &status, 0) == pid_ || errno != EINTR) status_ = status;
  }
  return *status_;
}

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0)
    throw RunError("cannot open a pipe: {}. See ulimit -n.", last_system_error());
  reading = Descriptor(ends[0]);
  writing = Descriptor(ends[1]);
}

std::string describe_status(int status) {
  if (WIFSIGNALED(status)) return fmt::format("was killed by signal {}", WTERMSIG(status));
  return fmt::format("exited with status {}", WEXITSTATUS(status));
}

Path sibling_program(const std::string& name) {
  Path program = std::filesystem::read_symlink("/proc/self/exe").parent_path() / name;
  if (::access(program.c_str(), X_OK) != 0) {
    throw RunError("{} is missing. Install almanac's five programs in one directory, or use --in-process.",
                   shown(program));
  }
  return program;
}

}  // namespace almanac
