#include "common/replan/neighbourhood.hpp"

namespace almanac {
namespace {

constexpr std::size_t kEasiestStarts = 3;
}  // namespace

bool yields_to(const Bookings& bookings, MeetingId holder, MeetingId claimant) {
  const Problem& problem = bookings.problem();
  const Problem::Meeting& held = problem.meetings[holder];
  if (held.begun) return false;
  if (bookings[holder].start != problem.previous[holder].start) return true;
  const Problem::Meeting& other = problem.meetings[claimant];
  return held.moves != Moves::never && (other.has_a_pins_claim() || other.rank >= held.rank);
}

std::optional<std::set<MeetingId>> Neighbourhood::rivals_at(MeetingId id, const Candidate& candidate) const {
  const Problem& problem = bookings_.problem();
  const Problem::Meeting& meeting = problem.meetings[id];
  std::set<MeetingId> rivals;
  const auto can_clear = [&](const Obstacles& obstacles) {
    const auto yields = [&](const Obstacles::Clash& clash) {
      return yields_to(bookings_, MeetingId(clash.meeting), id);
    };
    if (obstacles.closed() || !std::ranges::all_of(obstacles.clashes, yields)) return false;
    for (const Obstacles::Clash& clash : obstacles.clashes) rivals.emplace(clash.meeting);
    return true;
  };
  const auto obstacles_of = [&](const Attendee& one) {
    return bookings_.agendas().obstacles(id, one, candidate.start);
  };
  const auto can_be_freed = [&](const Attendee& one) { return can_clear(obstacles_of(one)); };
  if (!std::ranges::all_of(meeting.attendees, [&](const Attendee& one) { return one.optional || can_be_freed(one); }) ||
      !(can_fill_pools(meeting, [&](const Attendee& one) { return obstacles_of(one).none(); }) ||
        can_fill_pools(meeting, can_be_freed)) ||
      (candidate.room != kNoRoom &&
       !can_clear(bookings_.agendas().obstacles(id, room_of(meeting, candidate), candidate.start, 0))))
    return std::nullopt;
  for (const std::vector<RoomId>& rooms : meeting.further_rooms) {
    const auto obstacles_in = [&](RoomId room) { return bookings_.agendas().obstacles(id, room, candidate.start, 0); };
    if (std::ranges::none_of(rooms, &Obstacles::none, obstacles_in) &&
        std::ranges::none_of(rooms, can_clear, obstacles_in))
      return std::nullopt;
  }
  for (const OrderId number : bookings_.orders().broken_by(id, candidate.start, bookings_.placements())) {
    // A follower would lose its place without this meeting, so it yields whatever its priority.
    const MeetingId other = problem.orders[number].other_than(id);
    if (problem.orders[number].later == id ? !yields_to(bookings_, other, id) : problem.meetings[other].begun)
      return std::nullopt;
    rivals.insert(other);
  }
  return rivals;
}

const std::vector<Neighbourhood::Opening>& Neighbourhood::openings_of(MeetingId id) {
  const auto [known, is_new] = openings_.try_emplace(id);
  std::vector<Opening>& openings = known->second;
  if (!is_new) return openings;
  const Problem::Meeting& meeting = bookings_.problem().meetings[id];
  std::vector<Candidate> candidates = candidates_of(bookings_.problem(), meeting, meeting.bonuses);
  std::ranges::stable_sort(candidates, std::greater{}, &Candidate::score);
  for (const Candidate& candidate : candidates) {
    if (std::optional<std::set<MeetingId>> rivals = rivals_at(id, candidate))
      openings.push_back({candidate.start, std::move(*rivals)});
  }
  std::ranges::stable_sort(openings, {}, [](const Opening& opening) { return opening.rivals.size(); });
  return openings;
}

bool Neighbourhood::can_step_aside(MeetingId rival, const Span& span) {
  for (const Opening& opening : openings_of(rival)) {
    if (!opening.rivals.empty()) break;
    if (!overlap(span, bookings_.problem().meetings[rival].span_at(opening.start))) return true;
  }
  return false;
}

std::optional<std::set<MeetingId>> Neighbourhood::around(MeetingId id, Width width) {
  std::set<MeetingId> found;
  std::size_t starts = 0;
  for (const Opening& opening : openings_of(id)) {
    if (width == Width::easiest ? starts == kEasiestStarts : found.size() >= kMostDirectRivals) break;
    const Span span = bookings_.problem().meetings[id].span_at(opening.start);
    if (width == Width::easiest &&
        !std::ranges::all_of(opening.rivals, [&](MeetingId rival) { return can_step_aside(rival, span); }))
      continue;
    found.insert(opening.rivals.begin(), opening.rivals.end());
    ++starts;
  }
  if (starts == 0) return std::nullopt;
  return width == Width::wide ? with_their_rivals(found) : found;
}

std::set<MeetingId> Neighbourhood::with_their_rivals(const std::set<MeetingId>& rivals) {
  std::set<MeetingId> found = rivals;
  for (const MeetingId rival : rivals) {
    for (const Opening& opening : openings_of(rival)) {
      if (found.size() < kMostRivalsInAll) found.insert(opening.rivals.begin(), opening.rivals.end());
    }
  }
  return found;
}

}  // namespace almanac
