#pragma once

#include "common/formats/results/results_folder.hpp"
#include "launcher/engine/load.hpp"
#include "launcher/inspect/report/report.hpp"

namespace almanac {

// The results of one local run, from before it starts until they are in place. The folder changes only in `write`, and
// then as a whole.
class RunResults {
 public:
  RunResults(const Path& directory, NoticeSink notice);
  RunResults(const RunResults&) = delete;
  RunResults& operator=(const RunResults&) = delete;
  // If the run failed, it tidies up, and keeps a trace aside.
  ~RunResults();

  // Fails now, before the work is done, if a result would replace a file of the user's. Returns where to trace.
  Path prepare(const Instance& instance, const Input& input);
  // The schedule in each of its forms, the instance for `explain`, and the report.
  void write(const Instance& instance, const Schedule& schedule, ReportDetail detail);

 private:
  ResultsFolder folder_;
  NoticeSink notice_;
};

void refuse_to_overwrite(const Path& input, const Path& output);

}  // namespace almanac
