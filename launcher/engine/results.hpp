#pragma once

#include "launcher/engine/load.hpp"
#include "launcher/inspect/report/report.hpp"
#include "launcher/store/folder_store.hpp"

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
  // Commits the revision, with its report.
  void write(const Instance& instance, const Revision& revision, ReportDetail detail);

 private:
  FolderStore store_;
  const ResultsFolder& folder_ = store_.folder();
  NoticeSink notice_;
};

void refuse_to_overwrite(const Path& input, const Path& output);

}  // namespace almanac
