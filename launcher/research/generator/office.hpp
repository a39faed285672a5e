#pragma once

#include <vector>

#include "common/support/ids.hpp"
#include "common/support/random.hpp"

namespace almanac {

// People as points on the unit square, in clusters that stand for departments.
class Office {
 public:
  Office(int people, Random& random);

  // A random host and others, mostly from near the host: ascending.
  std::vector<PersonId> gather(std::size_t size, Random& random) const;

 private:
  struct Desk {
    double x;
    double y;
    PersonId person;
    std::uint64_t position;  // Along a Hilbert curve, on which neighbours are found without a search.
  };

  double spread_;
  std::vector<Desk> desks_;  // By position.
};

}  // namespace almanac
