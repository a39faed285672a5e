#include "common/formats/plans/problems.hpp"

#include <algorithm>

#include "common/support/text.hpp"

namespace almanac {

void Problems::add(const std::string& place, const std::string& problem) {
  constexpr std::size_t kMostProblems = 100;
  const std::string line = place + ": " + problem;
  if (std::ranges::find(lines_, line) == lines_.end()) lines_.push_back(line);
  if (lines_.size() == kMostProblems)
    throw TooManyProblems("the first {} problems:\n{}", kMostProblems, joined(lines_, "\n"));
}

void Problems::throw_if_any() const {
  if (lines_.size() == 1) throw InputError("{}", lines_.front());
  if (!lines_.empty()) throw InputError("{} problems:\n{}", lines_.size(), joined(lines_, "\n"));
}

}  // namespace almanac
