#include "agents/strategies/standing_bonuses.hpp"

#include "common/support/lists.hpp"

namespace almanac {

void aim_at(const proto::StandingTime& standing, std::span<const Address> parties, Bonuses& bonuses) {
  if (!standing.has_start()) return;
  bonuses.standing = standing.start();
  bonuses.standing_week = {standing.week_first(), standing.week_end()};
  const bool starts_afresh = !bonuses.previous || standing.is_new();
  const bool chooses_afresh =
      !bonuses.takes_turns && (starts_afresh || std::ssize(bonuses.previous_chosen) < standing.chosen_size());
  if (starts_afresh) bonuses.previous = standing.start();
  if (chooses_afresh) bonuses.previous_chosen.clear();
  for (std::size_t party = 0; party < parties.size(); ++party) {
    if (parties[party].value == standing.room() && (starts_afresh || bonuses.previous_room == kNoRoom))
      bonuses.previous_room = static_cast<int>(party);
    if (chooses_afresh && is_in(parties[party].value, standing.chosen())) bonuses.previous_chosen.push_back(party);
  }
}

}  // namespace almanac
