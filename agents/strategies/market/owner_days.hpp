#pragma once

#include "agents/strategies/strategy.hpp"
#include "common/problem/rules/workday.hpp"
#include "common/support/lists.hpp"

namespace almanac::market {

// A person's workdays as the market needs them, and the starts that each of their meetings could have.
class OwnerDays {
 public:
  // Whether the owner has anything to tell of their days. What a start would cost shows the busy time around it, so one
  // who hides that keeps only their limit.
  static bool matter(const OwnerBrief& brief) {
    return brief.days.has_limit() || (brief.days.has_wishes() && !brief.settings.privacy().hide_busy());
  }

  explicit OwnerDays(const OwnerBrief& brief);
  OwnerDays(const OwnerDays&) = delete;
  OwnerDays& operator=(const OwnerDays&) = delete;

  // Those of a meeting's starts from which it would share a slot with one workday, as positions among all of them.
  struct Stretch {
    std::uint32_t invitation;
    std::uint32_t first;
    std::uint32_t end;
  };

  void set_starts(std::vector<std::vector<Slot>> starts);
  std::span<const Stretch> stretches_on(std::size_t day) const { return stretches_[day]; }
  bool has_starts() const { return !starts_.empty(); }
  const std::vector<Slot>& starts(std::size_t invitation) const { return starts_[invitation]; }

  const Comfort& comfort() const { return comfort_; }
  std::size_t size() const { return days_.size(); }
  const Workday& operator[](std::size_t number) const { return days_[number]; }

  // Visits each workday that shares a slot with the range: its number, and the shared slots counted from its first.
  template <class Visitor>
  void for_each_part(const SlotRange& slots, Visitor&& visit) const {
    for_each_part_from(first_not_below(ranges_, slots.first + 1, &SlotRange::end), slots, visit);
  }

  // The same for every start of a meeting, which is also given its position among them. It searches for none.
  template <class Visitor>
  void for_each_part_of_starts(std::size_t invitation, Visitor&& visit) const {
    const std::vector<Slot>& starts = starts_[invitation];
    std::size_t first = starts.empty() ? 0 : first_not_below(ranges_, starts.front() + 1, &SlotRange::end);
    for (std::size_t nth = 0; nth < starts.size(); ++nth) {
      const SlotRange slots{starts[nth], starts[nth] + lengths_[invitation]};
      while (first < ranges_.size() && ranges_[first].end <= slots.first) ++first;
      for_each_part_from(first, slots, [&](std::size_t number, const SlotRange& part) { visit(nth, number, part); });
    }
  }

 private:
  template <class Visitor>
  void for_each_part_from(std::size_t number, const SlotRange& slots, Visitor&& visit) const {
    for (; number < ranges_.size() && ranges_[number].first < slots.end; ++number) {
      const SlotRange& day = ranges_[number];
      visit(number, SlotRange{std::max(slots.first, day.first) - day.first, std::min(slots.end, day.end) - day.first});
    }
  }

  const std::vector<SlotRange>& ranges_;
  Comfort comfort_;
  std::vector<Workday> days_;
  std::vector<std::vector<Slot>> starts_;
  std::vector<Slot> lengths_;                    // By invitation.
  std::vector<std::vector<Stretch>> stretches_;  // By day.
};

}  // namespace almanac::market
