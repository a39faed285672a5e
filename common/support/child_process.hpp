#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/support/descriptor.hpp"

namespace almanac {

// A process that this one started. It does not outlive this object.
class ChildProcess {
 public:
  struct Streams {
    std::string_view input;  // All that it will read on standard input.
    int output;
    int errors;
  };

  // It gets a process group of its own, so that Ctrl-C reaches its parent alone. `variables` ("NAME=value") are added
  // to the environment, where they are not set.
  ChildProcess(const std::vector<std::string>& command, const Streams& streams,
               const std::vector<std::string>& variables = {});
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

}  // namespace almanac
