#include "common/model/metrics.hpp"

#include <algorithm>
#include <numeric>

namespace almanac {
IdVector<PersonId, Utility> utility_by_person(const Instance& instance, const Placements& placements) {
  IdVector<PersonId, Utility> utility(instance.people.size());
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    for (const Attendee& attendee : meeting.attendees) {
      if (!placements[id].includes(attendee.person)) continue;
      utility[attendee.person] += value_at(attendee.offers, *placements[id].start);
    }
  }
  return utility;
}

Utility welfare_of(const Instance& instance, const Placements& placements) {
  const auto utility = utility_by_person(instance, placements);
  return std::accumulate(utility.begin(), utility.end(), Utility{0});
}

std::size_t count_placed(const Placements& placements) {
  return std::ranges::count_if(placements, [](const Placement& placement) { return placement.start.has_value(); });
}

double gini(std::vector<double> values) {
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  double total = 0;
  double weighted = 0;
  double rank = 0;
  for (const double value : values) {
    total += value;
    weighted += (2 * ++rank - count - 1) * value;
  }
  return total > 0 ? std::max(0.0, weighted / (count * total)) : 0;
}

double unfairness_of(const Instance& instance, const Placements& placements) {
  IdVector<PersonId, int> invitations(instance.people.size());
  for (const MeetingId id : instance.meetings.ids()) {
    if (!placements[id].is_due || instance.meetings[id].waits_for) continue;
    for (const Attendee& attendee : instance.meetings[id].attendees)
      invitations[attendee.person] += attendee.pools == 0 || placements[id].includes(attendee.person) ? 1 : 0;
  }
  const auto utility = utility_by_person(instance, placements);
  std::vector<double> per_meeting;
  for (const PersonId person : instance.people.ids()) {
    if (invitations[person] > 0) per_meeting.push_back(to_real(utility[person]) / invitations[person]);
  }
  return gini(std::move(per_meeting));
}

}  // namespace almanac
