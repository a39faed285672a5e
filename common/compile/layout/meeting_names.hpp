#pragma once

#include <string>
#include <vector>

#include "common/compile/layout/draft.hpp"

namespace almanac {

// Finds the meetings that one row names under a key, by title or by id. The draft must have its meetings, and outlive
// it.
class MeetingNames {
 public:
  explicit MeetingNames(Draft& draft);

  // Each comes once. A name that fits none or several is noted as a mistake.
  std::vector<MeetingId> look_up(const std::vector<std::string>& names, MeetingId row, const std::string& key);

 private:
  std::string source_of(MeetingId id) const;

  Draft& draft_;
  Directory directory_{"meeting"};
  std::vector<std::vector<MeetingId>> namesakes_;  // By the directory's numbers.
};

}  // namespace almanac
