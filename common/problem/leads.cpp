#include "common/problem/leads.hpp"

#include <numeric>

#include "common/problem/orders.hpp"

namespace almanac {
namespace {

// Those that all its required attendees offer, as far as their offers are known here.
std::vector<Slot> offered_starts(const Problem& problem, const Problem::Meeting& meeting) {
  std::vector<Slot> starts(meeting.pinned ? 1 : std::max(0, problem.calendar.slots() - meeting.length + 1));
  std::iota(starts.begin(), starts.end(), meeting.pinned.value_or(0));
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional || problem.people[attendee.person].withheld) continue;
    std::erase_if(starts, [&](Slot start) { return value_at(attendee.offers, start) == 0; });
  }
  starts.shrink_to_fit();
  return starts;
}

// Those of the meeting's starts that leave the later one of `order` one of its own.
std::vector<Slot> leaving_room(std::vector<Slot> starts, Slot length, const Order& order,
                               const std::vector<Slot>& later_starts) {
  std::erase_if(starts, [&](Slot start) {
    const auto next = std::ranges::lower_bound(later_starts, start + length + order.gap.least);
    return next == later_starts.end() || !order.gap.allows(*next - start - length);
  });
  return starts;
}

}  // namespace

IdVector<MeetingId, Slot> earliest_starts(const Problem& problem) {
  IdVector<MeetingId, Slot> earliest(problem.meetings.size());
  const Orders orders(problem);
  for (const MeetingId id : orders.earlier_first()) {
    const Problem::Meeting& meeting = problem.meetings[id];
    Slot start = std::max(earliest[id], meeting.pinned.value_or(0));
    for (const Attendee& attendee : meeting.attendees) {
      const auto next = std::ranges::lower_bound(attendee.offers, start, {}, &Offer::start);
      if (!attendee.optional && next != attendee.offers.end()) start = next->start;
    }
    for (const OrderId number : orders.of(id)) {
      const Order& order = problem.orders[number];
      if (order.earlier == id)
        earliest[order.later] =
            std::clamp(start + meeting.length + order.gap.least, earliest[order.later], problem.calendar.slots());
    }
  }
  return earliest;
}

IdVector<MeetingId, Lead> leads_of(const Problem& problem) {
  IdVector<MeetingId, Lead> leads(problem.meetings.size());
  const Orders orders(problem);
  std::vector<MeetingId> meetings = orders.earlier_first();
  std::ranges::reverse(meetings);
  std::map<MeetingId, std::vector<Slot>> useful;
  for (const MeetingId id : meetings) {
    const std::vector<Slot> offered = offered_starts(problem, problem.meetings[id]);
    Lead& lead = leads[id];
    useful[id] = offered;
    for (const OrderId number : orders.of(id)) {
      const Order& order = problem.orders[number];
      if (order.later == id) continue;
      const Bonuses& bonus = problem.meetings[order.later].bonuses;
      const Utility welfare = std::ssize(problem.meetings[order.later].attendees) * kFullPreference;
      const Utility rank = bonus.for_a_place + bonus.for_staying + welfare + leads[order.later].precedence;
      if (!problem.meetings[order.later].pinned)
        lead.precedence = std::clamp(rank - problem.meetings[id].bonuses.for_a_place, lead.precedence, kMostBonus);
      // A follower that cannot be placed anyway has no say.
      std::vector<Slot> left = leaving_room(useful[id], problem.meetings[id].length, order, useful[order.later]);
      if (left.empty()) continue;
      useful[id] = std::move(left);
      lead.worth = std::max({lead.worth, leads[order.later].worth, bonus.for_a_place, welfare});
    }
    std::ranges::set_difference(offered, useful[id], std::back_inserter(lead.dead_ends));
  }
  return leads;
}

}  // namespace almanac
