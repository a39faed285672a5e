#pragma once

#include "common/model/instance.hpp"
#include "common/support/text.hpp"

// People as the subject of a reason.
namespace almanac {

constexpr std::size_t kMostNames = 4;

inline std::string names_of(const Instance& instance, std::span<const PersonId> people) {
  std::vector<std::string> names;
  for (const PersonId person : people) names.push_back(instance.people[person].id);
  return listed(names, kMostNames);
}

inline const char* is_or_are(std::size_t subjects) { return subjects == 1 ? "is" : "are"; }

}  // namespace almanac
