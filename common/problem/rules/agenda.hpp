#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/problem/rules/owner_rules.hpp"
#include "common/problem/travel.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {

// The bookings of one person or room, under that owner's rules: says whether a further one is admitted, and what stands
// in its way.
//
// It is an interval index: bookings are kept in order of start, except between `append` and `sort`. Adding never
// refuses, so an agenda can also hold rival bids, or a schedule that is being checked.
class Agenda {
 public:
  struct Booking {
    Span span;
    std::uint32_t meeting;  // In whatever numbering the agenda's user has for meetings.
  };

  explicit Agenda(const OwnerRules& rules) : rules_(rules) {}

  const OwnerRules& rules() const { return rules_; }

  // Whether the request is open to the owner, clashes with no booking, and keeps their limits.
  bool admits(const BookingRequest& request) const {
    return rules_.is_open(request) && is_free(request.span) && fits_its_days(request.span);
  }

  // Why the request is not admitted, if the bookings of `meeting` itself are left aside.
  // For a limit that would be broken, it names as few bookings as would make room.
  Obstacles obstacles(const BookingRequest& request, std::uint32_t meeting) const;

  void add(const Span& span, std::uint32_t meeting) {
    bookings_.insert(first_after(span.start), {span, meeting});
    longest_ = std::max(longest_, span.end - span.start);
  }

  // For filling in bulk: append in any order, then sort once.
  void append(const Span& span, std::uint32_t meeting) {
    bookings_.push_back({span, meeting});
    longest_ = std::max(longest_, span.end - span.start);
  }
  void sort() {
    std::ranges::sort(bookings_, {},
                      [](const Booking& booking) { return std::pair(booking.span.start, booking.meeting); });
  }

  void remove(Slot start, std::uint32_t meeting) {
    for (auto at = first_after(start - 1); at != bookings_.end() && at->span.start == start; ++at) {
      if (at->meeting != meeting) continue;
      bookings_.erase(at);
      return;
    }
  }

  void clear() {
    bookings_.clear();
    longest_ = 0;
  }

  // Whether `accept` is true of a booking that clashes with `span`. Travel can put any booking within reach in the way,
  // not only the neighbours. The nearest are tried first, so that a crowded slot ends the search early.
  template <class Predicate>
  bool any_clash(const Span& span, Predicate&& accept) const {
    const Slot reach = rules_.has_exclusions(span) ? limits::kSlots : rules_.longest_gap();
    const auto hits = [&](const Booking& booking) { return rules_.clash(span, booking.span) && accept(booking); };
    const auto middle = first_after(span.start);
    for (auto at = middle; at != bookings_.begin() && (at - 1)->span.start + longest_ + reach > span.start; --at) {
      if (hits(*(at - 1))) return true;
    }
    for (auto at = middle; at != bookings_.end() && at->span.start < span.end + reach; ++at) {
      if (hits(*at)) return true;
    }
    return false;
  }

  template <class Visitor>
  void for_each_clash(const Span& span, Visitor&& visit) const {
    any_clash(span, [&](const Booking& booking) {
      visit(booking);
      return false;
    });
  }

  bool is_free(const Span& span) const {
    return !any_clash(span, [](const Booking&) { return true; });
  }

  // Visits the bookings that share a slot with the range, in order.
  template <class Visitor>
  void for_each_within(const SlotRange& range, Visitor&& visit) const {
    for (auto at = first_after(range.first - longest_); at != bookings_.end() && at->span.start < range.end; ++at) {
      if (at->span.end > range.first) visit(*at);
    }
  }

  // How many slots of a workday its bookings fill.
  Slot load_on(const SlotRange& day) const;
  Slot load_of(const Limit& limit) const;
  // Whether a further booking keeps all of the owner's limits.
  bool fits_its_days(const Span& span) const;
  // Whether it would break one, even once `meeting` itself and the bookings that clash have gone.
  bool would_overfill(const Span& span, std::uint32_t meeting) const;

  // The bookings that would have to go as well, once those that clash have, for `span` to keep the owner's limits.
  // `cost` says what it costs to remove one, or nothing if it must stay; the cheapest go first. Those of `meeting`
  // itself are left aside. Nothing if there is no way.
  using RemovalCost = std::function<std::optional<Utility>(const Booking&)>;
  std::optional<std::vector<Booking>> to_make_room(const Span& span, std::uint32_t meeting,
                                                   const RemovalCost& cost) const;

  const std::vector<Booking>& bookings() const { return bookings_; }

 private:
  // As `to_make_room`, with the limit that each booking must go for.
  using Surplus = std::vector<std::pair<Booking, Obstacles::Clash::Kind>>;
  std::optional<Surplus> surplus_for(const Span& span, std::uint32_t meeting, const RemovalCost& cost) const;

  std::vector<Booking>::const_iterator first_after(Slot start) const {
    return bookings_.begin() + static_cast<std::ptrdiff_t>(first_not_below(
                                   bookings_, start + 1, [](const Booking& booking) { return booking.span.start; }));
  }

  OwnerRules rules_;
  std::vector<Booking> bookings_;
  Slot longest_ = 0;  // No booking is longer, so a search can stop that far before a span.
};

}  // namespace almanac
