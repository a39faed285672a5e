#include "common/team/mistake.hpp"

#include <fmt/core.h>

namespace almanac {

std::string FieldPath::text() const {
  return list.empty() ? key : fmt::format("{}[{}]{}{}", list, index, key.empty() ? "" : ".", key);
}

void Mistakes::add(Mistake mistake) {
  constexpr std::size_t kMostMistakes = 200;
  const Mistake& added = all_.emplace_back(std::move(mistake));
  if (!added.is_only_doubtful() && (++count_ == kMostMistakes || added.wrong >= Wrong::groups_too_large))
    throw Enough();
}

}  // namespace almanac
