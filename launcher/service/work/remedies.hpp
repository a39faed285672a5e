#pragma once

#include "launcher/service/work/trials.hpp"

namespace almanac::service {

// A small change to a request that has no place, with which a preview finds it one.
struct Remedy {
  std::string kind;
  Json keys;           // As for a PATCH.
  std::string person;  // The one who need no longer come, if that is the change.
  Interval time;       // Where it would then be.
};

constexpr std::array<const char*, 9> kRemedyKinds{"unpinned", "shorter", "later",    "sooner", "any hours",
                                                  "any room", "no room", "no order", "without"};

// Of each kind the smallest that works, for the meeting as it stands in `asked`. Only those count at which all who
// are still required can come, and no other meeting loses its place. It stops trying after a few seconds.
std::vector<Remedy> remedies_for(const Snapshot& asked, const Caller& caller, const std::string& id,
                                 const Readings& readings, Seconds now);

}  // namespace almanac::service
