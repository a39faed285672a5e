#include "common/support/child_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>
#include <csignal>

#include "common/support/errors.hpp"
#include "common/support/files.hpp"

namespace almanac {

ChildProcess::ChildProcess(const std::vector<std::string>& command, const Streams& streams,
                           const std::vector<std::string>& variables) {
  // A file in memory: the child reads it when it likes, and nothing is left on disk.
  const Descriptor file(::memfd_create("input", MFD_CLOEXEC));
  if (!file || !write_all(file.get(), streams.input) || ::lseek(file.get(), 0, SEEK_SET) != 0) {
    throw RunError("cannot hand {} its input: {}", shown(command.front()), last_system_error());
  }
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& argument : command) arguments.push_back(const_cast<char*>(argument.c_str()));
  arguments.push_back(nullptr);
  std::vector<char*> environment;
  for (char** variable = environ; *variable != nullptr; ++variable) environment.push_back(*variable);
  for (const std::string& variable : variables) {
    if (std::getenv(variable.substr(0, variable.find('=')).c_str()) == nullptr)
      environment.push_back(const_cast<char*>(variable.c_str()));
  }
  environment.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, file.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, streams.output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, streams.errors, STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  // Outside the terminal's foreground group, a write to it could otherwise stop the child.
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGTTOU);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  errno = ::posix_spawnp(&pid_, arguments.front(), &actions, &attributes, arguments.data(), environment.data());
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

}  // namespace almanac
