#include "common/formats/plans/problems.hpp"

#include <algorithm>

#include "common/support/text.hpp"

namespace almanac {

void Problems::add(const std::string& place, const std::string& problem) {
  constexpr std::size_t kMostProblems = 100;
  const std::string line = place + ": " + problem;
  all_.push_back(false);
  if (std::ranges::find(lines_, line) == lines_.end()) lines_.push_back(line);
  if (lines_.size() == kMostProblems)
    throw TooManyProblems("the first {} problems:\n{}", kMostProblems, joined(lines_, "\n"));
}

bool Problems::confine(std::size_t before) {
  std::fill(all_.begin() + static_cast<std::ptrdiff_t>(before), all_.end(), true);
  return all_.size() > before;
}

void Problems::throw_if_any() const {
  if (lines_.size() == 1) throw InputError("{}", lines_.front());
  if (!lines_.empty()) throw InputError("{} problems:\n{}", lines_.size(), joined(lines_, "\n"));
}

}  // namespace almanac
