#pragma once

#include <map>
#include <set>

#include "common/record/record.hpp"
#include "common/team/mistake.hpp"
#include "common/team/team.hpp"

namespace almanac {

// By title: the only starts at which such meetings get offers, in seconds since 1970. Other meetings get all of theirs.
using Abridgement = std::map<std::string, std::set<Seconds>>;

// When a team is planned, as far as that bears on its slots.
struct Occasion {
  static Occasion of(Seconds now, const std::optional<Record>& record);

  Seconds now = 0;
  std::vector<Seconds> earlier_starts;  // Those of the previous schedule, whose grid is kept.
  bool has_a_past = false;              // Some of the meetings may have been held.
  std::vector<FixedDates> fixed_dates;
  std::optional<Seconds> grid;  // A time at which a slot must begin. A part of a team has the grid of the whole.
};

// All that is wrong with a team, or doubtful. It is the one validator, wherever the team came from.
std::vector<Mistake> validate(const Team& team, const Occasion& occasion);

// The team with dates in place of words such as "tomorrow" in its requests' `earliest` and `latest`.
Team with_fixed_dates(Team team, const Occasion& occasion);

// Its message names each mistake by its path.
class InvalidTeam : public InputError {
 public:
  explicit InvalidTeam(std::vector<Mistake> found);

  std::vector<Mistake> mistakes;
};

// The team's requests as offers, before any calendar or record is heeded. Throws InvalidTeam.
Instance instance_of(const Team& team, const Occasion& occasion, const Abridgement& abridgement = {});

}  // namespace almanac
