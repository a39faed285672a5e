#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "common/support/descriptor.hpp"
#include "common/support/files.hpp"

namespace almanac {

// A process that this one started. It does not outlive this object.
class ChildProcess {
 public:
  // It gets `input` on standard input, and a process group of its own, so that Ctrl-C reaches the launcher alone.
  // `output` becomes its standard output.
  ChildProcess(const std::vector<std::string>& command, std::string_view input, int output);
  explicit ChildProcess(pid_t forked) : pid_(forked) {}
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  void signal(int number) const;

  // Its status as waitpid gives it, once it has ended.
  std::optional<int> poll();
  int wait();

  pid_t pid() const { return pid_; }

 private:
  pid_t pid_ = -1;
  std::optional<int> status_;
};

struct Pipe {
  Pipe();

  Descriptor reading;
  Descriptor writing;
};

// "was killed by signal 9", "exited with status 1"
std::string describe_status(int status);

// A program that was installed beside this one.
Path sibling_program(const std::string& name);

}  // namespace almanac
