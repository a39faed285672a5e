#include "common/replan/settled_series.hpp"

#include "common/replan/chances.hpp"
#include "common/support/lists.hpp"
#include "common/time/cycle.hpp"
#include "common/time/spacing.hpp"

namespace almanac {
namespace {

bool is_occurrence(const Problem::Meeting& meeting) { return meeting.series && meeting.series->period; }

bool is_to_come(const Problem::Meeting& meeting) { return !meeting.begun && !meeting.held; }

}  // namespace

SettledSeries::SettledSeries(const Problem& problem)
    : problem_(problem),
      orders_(problem),
      occurrences_(occurrences_by_series(problem)),
      standing_(problem.meetings.size()) {
  for (const auto& [series, occurrences] : occurrences_) {
    const Problem::Meeting& last = problem.meetings[occurrences.back()];
    const std::optional<StandingTime> time = last.series->standing ? last.series->standing : last.previous_standing;
    if (time) settle(occurrences.back(), Cycle(problem.calendar, last.series->repeat).position_of(*time));
  }
}

void SettledSeries::settle(MeetingId occurrence, std::optional<Slot> standing) {
  for (const MeetingId id : occurrences_like(occurrence)) standing_[id] = standing;
}

bool SettledSeries::is_as_before(MeetingId id) const {
  const Problem::Meeting& meeting = problem_.meetings[id];
  if (!standing_[id] || !meeting.previous_standing) return !standing_[id];
  return Cycle(problem_.calendar, meeting.series->repeat).position_of(*meeting.previous_standing) == standing_[id];
}

std::optional<Slot> SettledSeries::standing_start(MeetingId id) const {
  const Problem::Meeting& meeting = problem_.meetings[id];
  if (!standing_[id] || !is_to_come(meeting)) return std::nullopt;
  const Slot start = Cycle(problem_.calendar, meeting.series->repeat).slot_in(*meeting.series->period, *standing_[id]);
  return start >= meeting.due.first && start < meeting.due.end ? std::optional(start) : std::nullopt;
}

SlotRange SettledSeries::reach_of(MeetingId id, const Placements& placements) const {
  if (!standing_start(id)) return {0, problem_.calendar.slots()};
  const Problem::Meeting& meeting = problem_.meetings[id];
  const std::vector<MeetingId>& all = occurrences_like(id);
  const auto own = std::ranges::find(all, id);
  const Neighbours neighbours{
      *meeting.series->period, *standing_[id],
      own == all.begin() || meeting.held_before ? meeting.held_before : placements[*(own - 1)].start,
      own + 1 == all.end() ? std::nullopt : placements[*(own + 1)].start};
  return reach_of_occurrence(problem_.calendar, meeting.series->repeat, neighbours, meeting.skips_if_missed);
}

bool SettledSeries::is_due(MeetingId id) const {
  const Problem::Meeting& meeting = problem_.meetings[id];
  if (!is_occurrence(meeting) || !is_to_come(meeting) || exists_at_any_standing_time(problem_, orders_, id))
    return true;
  return standing_[id] ? standing_start(id).has_value() : meeting.due.size() > 0;
}

// A pass would keep a standing time at which at most half of the occurrences are exceptions: see `weigh_exceptions`.
// New occurrences alone are no cause to move those that were sent.
bool SettledSeries::serves(const std::vector<MeetingId>& occurrences, const Bookings& bookings) const {
  if (!standing_[occurrences.front()]) return false;
  std::size_t due = 0;
  std::size_t exceptions = 0;
  bool has_a_place = false;
  bool has_lost_one = false;
  for (const MeetingId id : occurrences) {
    const std::optional<Slot> start = standing_start(id);
    if (!start) continue;
    ++due;
    has_a_place = has_a_place || bookings[id].start;
    has_lost_one = has_lost_one || (problem_.previous[id].start && !bookings[id].start);
    exceptions += (bookings[id].start ? bookings[id].start == start : is_in(*start, free_starts(bookings, id))) ? 0 : 1;
  }
  return problem_.meetings[occurrences.front()].series->standing || 2 * exceptions <= due ||
         (has_a_place && !has_lost_one);
}

std::set<MeetingId> SettledSeries::open_series_of(const std::set<MeetingId>& meetings, const Bookings& bookings) const {
  std::set<MeetingId> open;
  std::set<std::string_view> judged;
  const auto add_series_of = [&](MeetingId occurrence) {
    std::ranges::copy_if(occurrences_like(occurrence), std::inserter(open, open.end()),
                         [&](MeetingId id) { return is_to_come(problem_.meetings[id]); });
  };
  for (const MeetingId id : meetings) {
    const Problem::Meeting& meeting = problem_.meetings[id];
    if (is_occurrence(meeting) && judged.insert(meeting.series->id).second && !serves(occurrences_like(id), bookings))
      add_series_of(id);
  }
  for (const Order& order : open.empty() ? std::vector<Order>() : orders_before_occurrences(problem_)) {
    if (open.contains(order.earlier) && !open.contains(order.later) && is_occurrence(problem_.meetings[order.later]))
      add_series_of(order.later);
  }
  return open;
}

void SettledSeries::detach(MeetingId id, Problem::Meeting& copy) const {
  if (const std::optional<Slot> start = standing_start(id)) {
    Bonuses& bonuses = copy.bonuses;
    bonuses.standing = start;
    if (copy.series->repeat.longest_period() > 7)
      bonuses.standing_week = week_around(problem_.calendar.in_zone(copy.series->repeat.zone), *start);
    if (!bonuses.previous || !is_as_before(id)) bonuses.previous = start;
    // A new pin outweighs the claim of a meeting that was sent for that time.
    if (copy.series->standing && !is_as_before(id))
      bonuses.for_staying = std::min(kMostBonus / 4, 2 * bonuses.for_staying);
  }
  copy.series.reset();
}

}  // namespace almanac
