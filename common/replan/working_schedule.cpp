#include "common/replan/working_schedule.hpp"

namespace almanac {

Meetings WorkingSchedule::without_waiting_followers(Meetings open, const Bookings& fixed) const {
  for (const MeetingId id : fixed.orders().earlier_first()) {
    const auto is_missing = [&](OrderId number) {
      const Order& order = fixed.problem().orders[number];
      return order.later == id && !fixed[order.earlier].start && !open.contains(order.earlier);
    };
    if (!bookings[id].start && std::ranges::any_of(fixed.orders().of(id), is_missing)) open.erase(id);
  }
  return open;
}

std::optional<Proposal> WorkingSchedule::propose(const Meetings& wanted, Bookings fixed, const Meetings& in_passes,
                                                 const Steering& steer) {
  for (const MeetingId id : wanted) fixed.remove(id);
  const Meetings open = without_waiting_followers(wanted, fixed);
  if (open.empty()) return std::nullopt;
  Subproblem part(fixed, open);
  for (const MeetingId own : part.meetings.ids()) {
    Problem::Meeting& meeting = part.problem.meetings[own];
    if (meeting.series && !in_passes.contains(part.meetings[own])) series.detach(part.meetings[own], meeting);
    if (steer) steer(part.meetings[own], meeting);
  }
  const std::optional<Negotiated> negotiated = negotiate_(part);
  is_time_up_ = !negotiated || negotiated->cut_short;
  if (!negotiated) return std::nullopt;
  Proposal proposal;
  for (const MeetingId own : part.meetings.ids()) {
    const MeetingId id = part.meetings[own];
    const Placement& place = proposal.places[id] = part.in_the_whole(negotiated->places[own]);
    if (in_passes.contains(id) && place.standing != series.standing_of(id)) series.settle(id, place.standing);
  }
  for (const MeetingId id : open) {
    if (bookings[id].start && (!in_passes.contains(id) || may_go_back(id))) proposal.bystanders.insert(id);
  }
  return proposal;
}

std::vector<MeetingId> losers(const Placements& before, const Bookings& after) {
  std::vector<MeetingId> found;
  for (const MeetingId id : before.ids()) {
    if (before[id].start && !after[id].start) found.push_back(id);
  }
  return found;
}

}  // namespace almanac
