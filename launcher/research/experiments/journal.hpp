#pragma once

#include <map>
#include <mutex>
#include <string>

#include "common/support/descriptor.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"
#include "launcher/research/study/measurement.hpp"

namespace almanac {

// The runs that are done, a line each, so that an experiment can resume. `add` may be called from any thread.
class Journal {
 public:
  Journal(Path path, const NoticeSink& notice);

  bool has(const std::string& key) const { return runs_.contains(key); }
  const Measurement& at(const std::string& key) const { return runs_.at(key); }
  void add(const std::string& key, const Measurement& run);

 private:
  Path path_;
  Descriptor file_;
  std::mutex mutex_;
  std::map<std::string, Measurement> runs_;
};

}  // namespace almanac
