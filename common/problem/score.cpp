#include "common/problem/score.hpp"

#include "common/problem/agendas.hpp"
#include "common/problem/rules/discomfort.hpp"

namespace almanac {

Score score_of(const Problem& problem, const Placements& placements) {
  Score score;
  for (const MeetingId id : problem.meetings.ids()) {
    const Placement& placement = placements[id];
    if (!placement.start) continue;
    score.bonus += problem.meetings[id].bonuses.stated;
    for (const Attendee& attendee : problem.meetings[id].attendees)
      score.welfare += placement.includes(attendee.person) ? value_at(attendee.offers, *placement.start) : 0;
  }
  if (!problem.has_wishes()) return score;
  const Agendas agendas(problem, placements);
  for (const PersonId person : problem.people.ids())
    score.discomfort += discomfort_of(agendas.of(person)) +
                        problem.people[person].days.comfort.cost_of_chosen(agendas.chosen_time(person));
  return score;
}

Utility steered_score_of(const Problem& problem, const Placements& placements) {
  const Score plain = score_of(problem, placements);
  Utility score = plain.welfare - plain.discomfort;
  for (const MeetingId id : problem.meetings.ids()) {
    const Problem::Meeting& meeting = problem.meetings[id];
    const Placement& placement = placements[id];
    if (!placement.start) continue;
    score += meeting.bonuses.at(*placement.start, meeting.party_of(placement.room));
    for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
      const Attendee& attendee = meeting.attendees[party];
      if (attendee.pools != 0 && placement.includes(attendee.person)) score -= meeting.bonuses.cost_of_newcomer(party);
    }
  }
  return score;
}

}  // namespace almanac
