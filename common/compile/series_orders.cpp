#include "common/compile/series_orders.hpp"

#include <set>

#include "common/problem/orders.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// What was sent of a meeting, or of the whole series that it is part of, and has not been cancelled.
std::vector<const Invite*> sent_of(const Instance& instance, const Meeting& meeting) {
  std::vector<const Invite*> sent;
  if (!instance.previous) return sent;
  const Previous& record = *instance.previous;
  const auto same = std::ranges::find_if(record.identities, [&](const Previous::Identity& identity) {
    return meeting.series ? identity.series && identity.series->id == meeting.series->id : identity.id == meeting.id;
  });
  for (const Invite& invite : record.invites) {
    if (same != record.identities.end() && invite.uid == same->uid && !invite.cancelled) sent.push_back(&invite);
  }
  return sent;
}

class OrderExpander {
 public:
  explicit OrderExpander(Instance& instance) : instance_(instance) {}

  void after_a_meeting(const Order& order, MeetingId earlier, const std::vector<MeetingId>& later) {
    const Meeting& first = instance_.meetings[later.front()];
    Gap gap = order.gap;
    if (first.series && gap.most && std::ranges::any_of(sent_of(instance_, first), [&](const Invite* invite) {
          return invite_key(*invite).second < first.series->period;
        }))
      gap.most.reset();
    for (const MeetingId id : later) instance_.orders.push_back({earlier, id, gap});
    if (gap.most && first.series) first_gaps.push_back({earlier, later, gap});
  }

  void after_a_series(const Order& order, const std::vector<MeetingId>& earlier, const std::vector<MeetingId>& later) {
    const Meeting& first = instance_.meetings[earlier.front()];
    std::map<std::optional<Day>, MeetingId> partners;
    for (const MeetingId id : earlier) partners[instance_.meetings[id].series->period] = id;
    std::set<std::optional<Day>> held;
    for (const Invite* invite : sent_of(instance_, first)) {
      if (instance_.plan.is_past(invite->time.begins, instance_.calendar)) held.insert(invite_key(*invite).second);
    }
    for (const MeetingId id : later) {
      const std::optional<Day> period = first.series->repeat.period_of(*instance_.meetings[id].series->period);
      if (!held.contains(period) && was_held_before_the_plan(first, period)) continue;
      if (partners.contains(period)) {
        instance_.orders.push_back({partners[period], id, order.gap});
      } else if (!held.contains(period)) {
        take_out(instance_.meetings[id], first);
      }
    }
  }

  std::vector<FirstGap> first_gaps;

 private:
  // A series that is pinned to a day before the plan's first has been meeting since then, with no record of it.
  bool was_held_before_the_plan(const Meeting& first, std::optional<Day> period) const {
    Recurrence series = *first.series;
    series.period = period;
    return period && series.standing && !first.is_outside_the_plan() &&
           first.within.value_or(Interval()).begins <= instance_.calendar.utc(0) &&
           series.standing_wall_clock() < instance_.calendar.in_zone(series.repeat.zone).wall_clock(0);
  }

  static void take_out(Meeting& occurrence, const Meeting& earlier) {
    if (occurrence.within) occurrence.within->ends = occurrence.within->begins;
    occurrence.past_order = fmt::format("it follows {}, which does not meet then", in_quotes(earlier.series->id));
    for (Attendee& attendee : occurrence.attendees) attendee.offers.clear();
  }

  Instance& instance_;
};

// Ascending.
std::vector<Slot> open_starts(const Instance& instance, const Meeting& meeting) {
  std::vector<Slot> starts;
  for (const Candidate& candidate : candidates_of(instance, meeting)) {
    if (candidate.start >= first_open_slot(instance, meeting)) starts.push_back(candidate.start);
  }
  return starts;
}

// The position of the first occurrence that has begun, or that could keep the gap after one of those starts.
std::optional<std::size_t> first_within(const Instance& instance, const FirstGap& order, std::span<const Slot> starts) {
  const Slot length = instance.meetings[order.earlier].length;
  const std::vector<const Invite*> sent = sent_of(instance, instance.meetings[order.occurrences.front()]);
  for (std::size_t nth = 0; nth < order.occurrences.size(); ++nth) {
    const Meeting& occurrence = instance.meetings[order.occurrences[nth]];
    const auto keeps_gap = [&](Slot start) {
      const auto nearest = std::ranges::lower_bound(starts, start - length - *order.gap.most);
      return nearest != starts.end() && order.gap.allows(start - *nearest - length);
    };
    // One that was sent may be too near to count as open, and still keep its place.
    const auto stays = [&](const Invite* invite) {
      return invite_key(*invite) == invite_key(occurrence) &&
             (instance.plan.is_past(invite->time.begins, instance.calendar) ||
              keeps_gap(instance.calendar.touched_by(invite->time).first));
    };
    if (std::ranges::any_of(sent, stays) || std::ranges::any_of(open_starts(instance, occurrence), keeps_gap))
      return nth;
  }
  return std::nullopt;
}

// The earlier meeting is taken to stay where it is, if that leaves the series a first occurrence.
std::optional<std::size_t> first_occurrence(const Instance& instance, const FirstGap& order) {
  const Meeting& earlier = instance.meetings[order.earlier];
  const Calendar& calendar = instance.calendar;
  for (const Invite* invite : sent_of(instance, earlier)) {
    const auto start = static_cast<Slot>((invite->time.begins - calendar.utc(0)) / calendar.duration(1));
    const bool is_past = instance.plan.is_past(invite->time.begins, calendar);
    const bool may_stay = instance.previous->keeps_places && earlier.pinned.value_or(start) == start;
    const std::optional<std::size_t> first = first_within(instance, order, std::array{start});
    if (is_past || (may_stay && first)) return first;
  }
  return first_within(instance, order, open_starts(instance, earlier));
}

}  // namespace

std::vector<FirstGap> expand_orders(Instance& instance,
                                    const IdVector<MeetingId, std::vector<MeetingId>>& meetings_of) {
  OrderExpander expander(instance);
  for (const Order& order : std::exchange(instance.orders, {})) {
    const std::vector<MeetingId>& earlier = meetings_of[order.earlier];
    const std::vector<MeetingId>& later = meetings_of[order.later];
    const auto is_expanded = [&](MeetingId id) { return instance.meetings[id].series && instance.meetings[id].within; };
    if (is_expanded(earlier.front()) && is_expanded(later.front())) {
      expander.after_a_series(order, earlier, later);
    } else {
      expander.after_a_meeting(order, earlier.front(), later);
    }
  }
  return std::move(expander.first_gaps);
}

void bind_first_occurrences(Instance& instance, std::span<const FirstGap> gaps) {
  std::set<std::pair<MeetingId, MeetingId>> freed;
  std::set<std::pair<MeetingId, MeetingId>> added;
  for (const FirstGap& order : gaps) {
    const std::optional<std::size_t> first = first_occurrence(instance, order);
    if (!first) continue;
    for (const MeetingId later : std::span(order.occurrences).subspan(*first + 1)) {
      freed.emplace(order.earlier, later);
      added.emplace(order.occurrences[*first], later);
    }
  }
  for (Order& order : instance.orders) {
    if (freed.contains({order.earlier, order.later})) order.gap.most.reset();
  }
  for (const auto& [earlier, later] : added) instance.orders.push_back({earlier, later});
}

}  // namespace almanac
