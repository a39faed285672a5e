#pragma once

#include <string>
#include <vector>

namespace almanac {

// Collects what is wrong with files that people write by hand, so that they hear of it all at once.
class Problems {
 public:
  void add(const std::string& place, const std::string& problem);
  std::size_t count() const { return lines_.size(); }

  // As an InputError.
  void throw_if_any() const;

 private:
  std::vector<std::string> lines_;
};

}  // namespace almanac
