#pragma once

#include <string>
#include <vector>

#include "common/support/child_process.hpp"
#include "proto/report.pb.h"

namespace almanac {

// The reports that a child process writes into a pipe.
class ReportStream {
 public:
  int writing_end() const { return pipe_.writing.get(); }

  // Waits a moment at most, or until a signal comes. Returns the reports that have become whole.
  std::vector<proto::Report> await(int milliseconds);

 private:
  Pipe pipe_;
  std::string unread_;
};

}  // namespace almanac
