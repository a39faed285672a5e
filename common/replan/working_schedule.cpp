#include "common/replan/working_schedule.hpp"
#include "common/replan/chances.hpp"

namespace almanac {

std::optional<Slot> WorkingSchedule::home_of(MeetingId id) const {
  const Problem& problem = bookings.problem();
  const std::optional<Slot> sent = problem.previous_start(id);
  return sent && may_go_back(id) && problem.calendar.holds(*sent, 1) ? sent : series.standing_start(id);
}

bool WorkingSchedule::is_within_reach(MeetingId id, Slot start) const {
  return start == bookings.problem().previous_start(id) || reach_of(id).shared_with({start, start + 1}) > 0;
}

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
    const MeetingId id = part.meetings[own];
    if (meeting.series && !in_passes.contains(id)) {
      series.detach(id, meeting);
      const SlotRange reach = reach_of(id);
      keep_starts(meeting, [&](Slot start) {
        return start == meeting.bonuses.previous || (start >= reach.first && start < reach.end);
      });
    }
    for (Attendee& attendee : meeting.attendees) {
      if (keeps_notice)
        std::erase_if(attendee.offers, [&](const Offer& offer) { return offer.start == attendee.unwarned_at; });
      // Or a meeting that goes ahead without someone could not stay where it is.
      if (!attendee.optional && bookings[id].start && !bookings[id].includes(part.people[attendee.person]))
        make_keen_guest(attendee, meeting);
    }
    if (steer) steer(id, meeting);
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

void WorkingSchedule::place_in_free_time(Meetings open, const Meetings& in_passes) {
  std::erase_if(open, [&](MeetingId id) {
    return std::ranges::none_of(free_starts(bookings, id), [&](Slot start) { return is_within_reach(id, start); });
  });
  open.insert(in_passes.begin(), in_passes.end());
  if (const std::optional<Proposal> proposal = open.empty() ? std::nullopt : propose(open, bookings, in_passes))
    bookings = merged(bookings, *proposal);
}

void keep_starts(Problem::Meeting& meeting, const std::function<bool(Slot)>& is_kept) {
  for (Attendee& attendee : meeting.attendees)
    std::erase_if(attendee.offers, [&](const Offer& offer) { return !is_kept(offer.start); });
}

void make_keen_guest(Attendee& attendee, const Problem::Meeting& meeting) {
  attendee.optional = true;
  for (Offer& offer : attendee.offers) offer.value = keen_preference(offer.value, meeting.attendees.size());
}

std::vector<MeetingId> losers(const Placements& before, const Bookings& after) {
  std::vector<MeetingId> found;
  for (const MeetingId id : before.ids()) {
    if (before[id].start && !after[id].start) found.push_back(id);
  }
  return found;
}

}  // namespace almanac
