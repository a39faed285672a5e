#include "common/replan/merge.hpp"

#include "common/replan/neighbourhood.hpp"

namespace almanac {
namespace {

// Books the bystanders where they were. If one does not fit, all are taken out again, and it is returned with its
// rivals.
std::optional<std::pair<MeetingId, std::set<MeetingId>>> book_all(std::span<const MeetingId> staying,
                                                                  const Bookings& before, Bookings& after) {
  for (const MeetingId id : staying) {
    if (after.try_place(id, before[id])) continue;
    std::pair misfit(id, after.rivals_at(id, before[id]));
    for (const MeetingId booked : staying) after.remove(booked);
    return misfit;
  }
  return std::nullopt;
}

bool follows(const Bookings& bookings, MeetingId later, MeetingId earlier) {
  return std::ranges::any_of(bookings.orders().of(later),
                             [&](OrderId order) { return bookings.problem().orders[order].earlier == earlier; });
}

}  // namespace

Bookings merged(const Bookings& before, const Proposal& proposal) {
  const Problem& problem = before.problem();
  Bookings after(problem);
  for (const MeetingId id : problem.meetings.ids()) {
    if (!proposal.places.contains(id)) after.try_place(id, before[id]);
  }
  for (const auto& [id, place] : proposal.places) {
    if (!proposal.bystanders.contains(id)) after.try_place(id, place);
  }
  std::vector staying(proposal.bystanders.begin(), proposal.bystanders.end());
  std::ranges::stable_sort(staying, std::greater{}, [&](MeetingId id) { return problem.meetings[id].rank; });
  while (const auto misfit = book_all(staying, before, after)) {
    const MeetingId id = misfit->first;
    const std::set<MeetingId>& rivals = misfit->second;
    const auto may_take_its_place = [&](MeetingId rival) {
      return !after[rival].start || !proposal.places.contains(rival) || yields_to(before, id, rival) ||
             follows(before, id, rival);
    };
    if (rivals.empty() || std::ranges::any_of(rivals, may_take_its_place)) {
      std::erase(staying, id);
      after.try_place(id, proposal.places.at(id));
    } else {
      for (const MeetingId rival : rivals) after.remove(rival);
    }
  }
  // Guests keep what they had before they get anything new.
  for (const MeetingId id : problem.meetings.ids()) after.seat_guests(id, before[id]);
  for (const auto& [id, place] : proposal.places) {
    if (after[id].start != before[id].start) after.seat_guests(id, place);
  }
  return after;
}

}  // namespace almanac
