#pragma once

#include <limits>

#include "common/problem/problem.hpp"

namespace almanac {

// What a meeting asks of one person or room.
struct BookingRequest {
  Span span;
  bool offered = true;  // A person has a preference above 0 for this start. A room offers every start.
  int headcount = 0;    // How many people a room would have to seat.
};

// All that stands in the way of a request.
struct Obstacles {
  // Another meeting that the owner is booked for.
  struct Clash {
    enum class Kind : std::uint8_t {
      overlap,
      travel,        // They leave too little time to get from one to the other.
      buffer,        // They are closer than the owner allows.
      full_day,      // With both, the day would be above the owner's limit.
      full_week,     // Likewise the week,
      long_run,      // and an unbroken run.
      chosen_twice,  // Nobody may be chosen for both.
    };
    std::uint32_t meeting = 0;
    Kind kind = Kind::overlap;

    bool is_by_a_limit() const { return kind == Kind::full_day || kind == Kind::full_week || kind == Kind::long_run; }
  };

  bool outside_calendar = false;
  bool not_offered = false;
  bool busy = false;
  bool too_small = false;
  bool too_near = false;      // To busy time, for the owner's buffer.
  bool day_too_full = false;  // It would break a limit with the busy time alone.
  std::vector<Clash> clashes;
  Clash::Kind broken_limit = Clash::Kind::full_day;  // The limit that `day_too_full` means.

  // Whether the request would be refused even if no other meeting were booked.
  bool closed() const { return outside_calendar || not_offered || busy || too_small || too_near || day_too_full; }
  bool none() const { return !closed() && clashes.empty(); }
};

// Slots of which only so many may be booked: a workday, the workdays of a week, or a stretch that is one slot longer
// than the longest run allowed.
struct Limit {
  // How many slots of a booking count against it.
  Slot share_of(const SlotRange& booking) const {
    const SlotRange inside{std::max(booking.first, slots.first), std::min(booking.end, slots.end)};
    Slot share = 0;
    for (const SlotRange& day : workdays) share += day.shared_with(inside);
    return share;
  }

  Obstacles::Clash::Kind kind = Obstacles::Clash::Kind::full_day;
  SlotRange slots;
  std::span<const SlotRange> workdays;  // Those that `slots` touches. The slots between them do not count.
  Slot allowance = 0;                   // What the busy time leaves.
};

// The hard constraints of one calendar's owner, who is a person or a room: which requests are open to them at all, and
// which two bookings exclude each other, and how much may be booked in a day, in a week and in a row. `Agenda` applies
// these to a set of bookings. Agents, central solvers, the checker and `explain` all ask these two classes, so a new
// rule is written here once.
//
// It is a view, and cheap to copy: the busy slots, the travel times and the days must outlive it.
class OwnerRules {
 public:
  // `busy` is ascending.
  static OwnerRules of_person(const Calendar& calendar, std::span<const Slot> busy, const Travel& travel,
                              const WorkingDays& days = kAnyDays) {
    return {calendar, busy, travel, days, kAnySize};
  }
  static OwnerRules of_room(const Calendar& calendar, std::span<const Slot> busy, int capacity = kAnySize,
                            const WorkingDays& days = kAnyDays);
  // Of a party that has no calendar, and only keeps two meetings in order. It tells them apart by their spans'
  // locations.
  static OwnerRules of_order(const Calendar& calendar, const Gap& gap);
  static constexpr LocationId kEarlier{0};
  static constexpr LocationId kLater{1};

  bool is_open(const BookingRequest& request) const {
    return request.offered && is_in_calendar(request.span) && request.headcount <= capacity_ &&
           !is_busy(request.span) && (buffer_ == 0 || !is_too_near(request.span)) &&
           (!has_limit_ || !limit_broken_by(request.span));
  }
  // Why a request is not open. Clashes are for `Agenda` to add.
  Obstacles obstacles(const BookingRequest& request) const;
  // Those of a person's offers, for a meeting of that length, that are open.
  std::vector<Offer> open_offers(std::span<const Offer> offers, Slot length) const;

  // The least number of free slots between bookings in these two locations.
  Slot gap(LocationId a, LocationId b) const { return std::max(buffer_, travel_->between(a, b)); }
  Slot longest_gap() const { return std::max(reach_, travel_->longest()); }
  // Whether a booking at any time at all may clash with this one.
  bool has_exclusions(const Span& span) const { return span.panel != 0 && !days_->exclusions.empty(); }
  bool excludes(const Span& a, const Span& b) const {
    return has_exclusions(a) &&
           std::ranges::binary_search(days_->exclusions, std::pair<Panel, Panel>(std::minmax(a.panel, b.panel)));
  }
  // Whether the owner cannot attend both.
  bool clash(const Span& a, const Span& b) const {
    const Slot apart = std::max(a.start - b.end, b.start - a.end);
    return apart < 0 || excludes(a, b) ||
           (apart < longest_gap() && (order_ != nullptr ? breaks_order(a, b) : apart < gap(a.location, b.location)));
  }
  // Why two bookings clash.
  Obstacles::Clash::Kind kind_of_clash(const Span& a, const Span& b) const;
  // The first and the last start at which a meeting of that length and location would clash with `booked`.
  std::pair<Slot, Slot> starts_blocked_by(const Span& booked, Slot length, LocationId location, Panel panel = 0) const {
    if (excludes(booked, {.panel = panel})) return {0, slots_};
    const Slot apart = gap(booked.location, location);
    return {booked.start - length - apart + 1, booked.end + apart - 1};
  }

  // For an order: the first and the last start that `booked` leaves to the other meeting, which has that length.
  std::pair<Slot, Slot> starts_left_by(const Span& booked, Slot length) const;

  bool has_limit() const { return has_limit_; }
  // How many slots of a workday may be booked, by the owner's limit for a day.
  Slot allowance(const SlotRange& day) const;
  // Whether `accept` is true of a limit that a booking of those slots would count against.
  template <class Predicate>
  bool any_limit(const SlotRange& slots, Predicate&& accept) const {
    using Kind = Obstacles::Clash::Kind;
    const auto accepts = [&](Kind kind, const SlotRange& range, std::span<const SlotRange> workdays, Slot most) {
      Limit limit{kind, range, workdays};
      limit.allowance = allowance_of(limit, most);
      return limit.share_of(slots) > 0 && accept(limit);
    };
    for (const SlotRange& day : has_limit_ ? days_->touched_by(slots) : std::span<const SlotRange>()) {
      if (days_->max_per_day && accept(Limit{Kind::full_day, day, {&day, 1}, allowance(day)})) return true;
      if (!days_->max_run) continue;
      const Slot run = *days_->max_run;
      for (Slot first = std::max(day.first, slots.first - run); first < std::min(slots.end, day.end - run); ++first) {
        if (accepts(Kind::long_run, {first, first + run + 1}, {&day, 1}, run)) return true;
      }
    }
    return days_->max_per_week && std::ranges::any_of(days_->weeks_touched_by(slots), [&](const SlotRange& week) {
             const Slot so_far = week == days_->weeks.front() ? days_->week_so_far : 0;
             return accepts(Kind::full_week, week, days_->touched_by(week), *days_->max_per_week - so_far);
           });
  }
  template <class Visitor>
  void for_each_limit(const SlotRange& slots, Visitor&& visit) const {
    any_limit(slots, [&](const Limit& limit) {
      visit(limit);
      return false;
    });
  }
  // A room's busy slots with its buffer around them, which is all that a meeting is told of its rules.
  std::vector<Slot> closed_slots() const;

  const WorkingDays& days() const { return *days_; }
  std::span<const Slot> busy() const { return busy_; }

 private:
  static inline const WorkingDays kAnyDays;
  static constexpr int kAnySize = std::numeric_limits<int>::max();

  OwnerRules(const Calendar& calendar, std::span<const Slot> busy, const Travel& travel, const WorkingDays& days,
             int capacity)
      : busy_(busy),
        travel_(&travel),
        days_(&days),
        slots_(calendar.slots()),
        capacity_(capacity),
        buffer_(days.buffer),
        reach_(days.buffer),
        has_limit_(days.has_limit()) {}

  bool is_in_calendar(const Span& span) const { return span.start >= 0 && span.end <= slots_; }
  bool is_busy(const Span& span) const {
    const auto next = std::ranges::lower_bound(busy_, span.start);
    return next != busy_.end() && *next < span.end;
  }

  bool breaks_order(const Span& a, const Span& b) const;
  bool is_too_near(const Span& span) const;
  std::optional<Obstacles::Clash::Kind> limit_broken_by(const Span& span) const;
  Slot allowance_of(const Limit& limit, Slot most) const;

  std::span<const Slot> busy_;
  const Travel* travel_;
  const WorkingDays* days_;
  Slot slots_;
  int capacity_;
  Slot buffer_;
  Slot reach_;  // Travel apart, bookings that are this far from each other never clash.
  const Gap* order_ = nullptr;
  bool has_limit_;
};

}  // namespace almanac
