#pragma once

#include "common/support/child_process.hpp"
#include "proto/report.pb.h"

namespace almanac {

// A pipe that child processes write into, read as whole reports or as whole lines.
class ChildOutput {
 public:
  int writing_end() const { return pipe_.writing.get(); }

  // Waits that long at most for something to read, or until a signal comes.
  std::vector<proto::Report> await_reports(int milliseconds);
  std::vector<std::string> take_lines();

 private:
  void read(int milliseconds);

  Pipe pipe_;
  std::string unread_;
};

}  // namespace almanac
