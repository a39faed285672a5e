#include "common/problem/rules/workday.hpp"

#include <bitset>

namespace almanac {

Workday::Workday(const SlotRange& range, const Comfort& comfort, std::span<const Slot> busy)
    : range_(range),
      comfort_(&comfort),
      lunch_windows_(std::ranges::lower_bound(comfort.lunch_windows, range.first, {}, &SlotRange::first),
                     std::ranges::lower_bound(comfort.lunch_windows, range.end, {}, &SlotRange::first)) {
  for (auto slot = std::ranges::lower_bound(busy, range.first); slot != busy.end() && *slot < range.end; ++slot) {
    if (busy_.empty() || busy_.back().end < *slot) busy_.push_back({*slot, *slot});
    ++busy_.back().end;
  }
  unbooked_cost_ = cost(shape({}));
}

DayShape Workday::shape(std::span<const SlotRange> booked) const {
  DayShape shape;
  std::bitset<kMostLunchesADay> fed;
  SlotRange run{range_.first, range_.first};
  const auto end_run_and_rest_until = [&](Slot next) {
    shape.taken += run.size();

    shape.overrun += std::max(0, run.size() - comfort_->run.slots);
    const SlotRange rest{run.end, next};
    shape.fragments += rest.size() < comfort_->focus.slots ? rest.size() : 0;
    shape.waiting += shape.taken > 0 && next < range_.end ? rest.size() : 0;
    for (std::size_t window = 0; window < lunch_windows_.size(); ++window)
      fed[window] = fed[window] || rest.shared_with(lunch_windows_[window]) >= comfort_->lunch.slots;
  };
  for (std::span<const SlotRange> busy = busy_; !busy.empty() || !booked.empty();) {
    std::span<const SlotRange>& earlier =
        booked.empty() || (!busy.empty() && busy.front() < booked.front()) ? busy : booked;
    const SlotRange next{earlier.front().first, std::min(earlier.front().end, range_.end)};
    earlier = earlier.subspan(1);
    if (next.first >= range_.end) continue;
    if (next.first > run.end) {
      end_run_and_rest_until(next.first);
      run = next;
    }
    run.end = std::max(run.end, next.end);
  }
  end_run_and_rest_until(range_.end);
  shape.lunches_missed = static_cast<int>(lunch_windows_.size() - fed.count());
  return shape;
}

SlotRange Workday::run_around(SlotRange booking, std::span<const SlotRange> booked) const {
  std::vector<SlotRange> taken;
  std::ranges::merge(busy_, booked, std::back_inserter(taken));
  for (const SlotRange& next : taken)
    booking.end = next.first <= booking.end ? std::max(booking.end, next.end) : booking.end;
  std::ranges::reverse(taken);
  for (const SlotRange& next : taken)
    booking.first = next.end >= booking.first ? std::min(booking.first, next.first) : booking.first;
  return {std::max(booking.first, range_.first), std::min(booking.end, range_.end)};
}

Utility Workday::cost(const DayShape& shape) const {
  const Comfort& comfort = *comfort_;
  if (shape.taken == 0) return 0;
  return comfort.visit + comfort.load * shape.taken * shape.taken + comfort.run.cost * shape.overrun +
         comfort.focus.cost * shape.fragments + comfort.lunch.cost * shape.lunches_missed +
         comfort.wait * shape.waiting;
}

}  // namespace almanac
