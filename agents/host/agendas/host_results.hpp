#pragma once

#include <cstdint>

#include "common/formats/results/results_folder.hpp"
#include "proto/config.pb.h"

namespace almanac {

// A deployed host's folder of results, and its part in changing all hosts' results together.
//
// The run is settled when the hub publishes its schedule, which it does once every host has its own results in a draft.
// From then until it hears the outcome, a host cannot know whether its old results or its new ones are right.
//
// Invariant: results that are in place agree with the hub's. While that is not known they are set aside, and the folder
// holds UNSETTLED.txt instead.
class HostResults {
 public:
  explicit HostResults(const proto::NodeConfig& config);

  // Where the latest results that were in place now are.
  static Path earlier_in(const Path& folder);
  Path earlier() const { return earlier_in(folder_.path()); }
  // The epoch of this run that they come from, or 0.
  std::uint64_t earlier_epoch() const { return epoch_in(earlier(), run_); }
  static std::uint64_t epoch_in(const Path& results, std::uint64_t run);

  // An empty draft for the results of an epoch, and the same once it is filled.
  Path new_draft(std::uint64_t epoch);
  Path draft(std::uint64_t epoch) const;
  // Throws if the draft could not be published.
  void check_draft(std::uint64_t epoch) const;
  void publish(std::uint64_t epoch);

  // Sets the results aside.
  void withdraw();
  // Puts in place the results that agree with the hub's, whose epoch is `settled`; 0 if it has none of this run.
  void settle(std::uint64_t settled);
  bool is_unsettled() const;
  bool has_results_of_another_run() const;

 private:
  std::string name_of_draft(std::uint64_t epoch) const;
  void discard_drafts() const;

  ResultsFolder folder_;
  std::uint64_t run_;
};

}  // namespace almanac
