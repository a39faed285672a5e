#pragma once

#include <deque>
#include <mutex>

#include "launcher/engine/revise.hpp"
#include "launcher/service/organisation/json.hpp"

namespace almanac::service {

// The latest runs. Each in which agents have negotiated keeps a folder that `launcher trace` and `launcher explain`
// read.
class RunArchive {
 public:
  struct Run {
    std::int64_t number = 0;
    std::string kind;  // "requests", "whole" or "tidy".
    Seconds at = 0;
    double seconds = 0;
    Path folder;
  };

  struct Totals {
    std::int64_t runs = 0;
    double seconds = 0;
  };

  explicit RunArchive(Path folder);

  Run begin(const std::string& kind, Seconds now);

  // A folder that cannot be written is no failure of the run.
  void keep(const Run& run, const Revised& revised);
  static void discard(const Run& run);

  // The folders hold everyone's free time, so they go when a person is forgotten.
  void clear();

  // Nothing if no such run is kept, or it has no report.
  std::optional<Run> with_a_report(const std::string& number) const;

  // The newest first, as the API shows them.
  Json listing() const;
  std::map<std::string, Totals> totals_by_kind() const;

 private:
  void add(Json summary);

  Path folder_;
  mutable std::mutex mutex_;
  std::int64_t last_number_ = 0;
  std::deque<Json> kept_;
  std::map<std::string, Totals> totals_;
};

// How the service has agents negotiate: by `market`, in this process. With a folder, they leave their trace there.
RunRequest request_for_run(const Path& folder = {});

}  // namespace almanac::service
