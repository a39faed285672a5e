#include "common/formats/calendars/busy_time.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "common/formats/calendars/recurrence.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

Length length_of(const Period& period) {
  if (period.end && period.start.is_date && period.end->is_date)
    return {.days = std::max<Seconds>(1, (period.end->wall_clock - period.start.wall_clock) / kDay)};
  if (period.end) return {.exact = period.end->utc() - period.start.utc()};
  return period.length.value_or(Length{.days = period.start.is_date ? 1 : 0});
}

Seconds rough_length(const Period& period) {
  const Length length = length_of(period);
  return std::max<Seconds>(0, length.days * kDay + length.exact);
}

// All events of one UID: the series, and the overrides of its instances.
class Series {
 public:
  Series(const std::vector<const Appointment*>& events, const Interval& window, std::vector<Interval>& busy)
      : window_(window), busy_(busy) {
    const auto keep_later = [](const Appointment*& kept, const Appointment* other) {
      // Of two that claim to be the same version, the busier one stands, so that their order means nothing.
      const auto rank = [](const Appointment* event) {
        return std::tuple(event->version, event->busy, event->period.start.wall_clock);
      };
      if (kept == nullptr || rank(other) > rank(kept)) kept = other;
    };
    for (const Appointment* event : events) {
      if (!event->replaces) keep_later(master_, event);
    }
    for (const Appointment* event : events) {
      if (event->replaces) keep_later(overrides_[instance_named(*event->replaces)], event);
    }
  }

  void add_busy_time(Recurrences& recurrences) {
    add_overrides();
    if (master_ == nullptr || !master_->has_start || (!master_->busy && ranges_.empty())) return;
    for (const Stamp& exception : master_->excepted)
      (exception.is_date && !all_day() ? excepted_days_ : excepted_)
          .insert(exception.is_date ? exception.wall_clock : instance_named(exception));
    const Stamp& first = master_->period.start;
    const Length usual = length_of(master_->period);
    add_instance(first, usual);
    for (const Period& extra : master_->extra) {
      Stamp start = in_series_zone(extra.start);
      if (start.is_date && !all_day())
        start = {start.wall_clock + first.wall_clock - floor_to(first.wall_clock, kDay), false, false, first.zone};
      add_instance(start, extra.end || extra.length ? length_of(extra) : usual);
    }
    for (const Rule& rule : master_->rules) {
      for (const Seconds start : recurrences.expand(rule, first, range_that_can_matter()))
        add_instance({start, first.is_date, first.floats, first.zone}, usual);
    }
  }

 private:
  void add_overrides() {
    for (const auto& [instance, event] : overrides_) {
      if (event->has_start) {
        if (event->busy) add(event->period.start, length_of(event->period));
      } else if (event->busy) {
        add(*event->replaces, master_ == nullptr ? Length{} : length_of(master_->period));
      }
      if (event->and_future) ranges_[instance] = event;
    }
  }

  bool all_day() const { return master_ != nullptr && master_->period.start.is_date; }

  Stamp in_series_zone(Stamp stamp) const {
    if (stamp.floats && master_ != nullptr && master_->has_start) stamp.zone = master_->period.start.zone;
    return stamp;
  }

  // An instance is known by its instant; in a series of whole days, by its date.
  Seconds instance_named(const Stamp& stamp) const {
    if (!all_day()) return in_series_zone(stamp).utc();
    const Seconds owners_time = stamp.utc() + master_->period.start.zone->offset_at(stamp.utc());
    return floor_to(stamp.wall_clock % kDay == 0 ? stamp.wall_clock
                                                 : owners_time + kDay / 2 * static_cast<int>(owners_time % kDay != 0),
                    kDay);
  }

  Seconds shift_of(const Appointment& range) const {
    if (!range.has_start) return 0;
    const Zone& zone = *master_->period.start.zone;
    const auto on_series_clock = [&](Seconds utc) { return utc + zone.offset_at(utc); };
    return on_series_clock(range.period.start.utc()) -
           (all_day() ? instance_named(*range.replaces) : on_series_clock(instance_named(*range.replaces)));
  }

  // The wall-clock starts of instances that could touch the window. A wall clock is within a day of UTC.
  Interval range_that_can_matter() const {
    Interval range{window_.begins - rough_length(master_->period) - kDay, window_.ends + kDay};
    for (const auto& [instance, event] : ranges_) {
      range.begins = std::min(range.begins, window_.begins - shift_of(*event) -
                                                (event->has_start ? rough_length(event->period) : 0) - kDay);
      range.ends = std::max(range.ends, window_.ends - shift_of(*event) + kDay);
    }
    return range;
  }

  void add_instance(Stamp start, Length length) {
    const Seconds instance = instance_named(start);
    if (excepted_.contains(instance) || excepted_days_.contains(floor_to(start.wall_clock, kDay)) ||
        overrides_.contains(instance))
      return;
    const auto after = ranges_.upper_bound(instance);
    const Appointment& ruling = after == ranges_.begin() ? *master_ : *std::prev(after)->second;
    if (&ruling != master_ && ruling.has_start) {
      start.wall_clock += shift_of(ruling);
      length = length_of(ruling.period);
    }
    if (ruling.busy) add(start, length);
  }

  void add(const Stamp& start, const Length& length) {
    const Interval clipped{std::max(start.utc(), window_.begins), std::min(length.end_from(start), window_.ends)};
    if (clipped.begins < clipped.ends) busy_.push_back(clipped);
  }

  const Interval& window_;
  std::vector<Interval>& busy_;
  const Appointment* master_ = nullptr;
  std::map<Seconds, const Appointment*> overrides_;
  std::map<Seconds, const Appointment*> ranges_;  // The overrides with THISANDFUTURE.
  std::set<Seconds> excepted_;
  std::set<Seconds> excepted_days_;
};

std::optional<std::string> company_of(const Appointment& event) {
  if (!event.has_summary) return std::nullopt;
  std::string line;
  for (std::string_view rest = event.description; !rest.empty() && !rest.starts_with("\\n"); rest.remove_prefix(1)) {
    if (rest.front() == '\\' && rest.size() > 1) rest.remove_prefix(1);
    line += rest.front();
  }
  return std::string(trimmed(line));
}

std::vector<Interval> all_busy_time(const CalendarContents& contents,
                                    const std::function<bool(const SeenEvent&)>& is_own) {
  std::vector<Interval> busy = contents.busy;
  for (const SeenEvent& event : contents.seen) {
    if (!is_own(event)) busy.insert(busy.end(), event.busy.begin(), event.busy.end());
  }
  return merged(std::move(busy));
}

}  // namespace

// Lines may be folded inside a character, and no text is read, so the bytes need not be UTF-8.
SourceText read_calendar_file(const Path& path) {
  constexpr std::size_t kLargestCalendar = std::size_t{256} << 20U;
  return narrowed_source(shown(path), read_file(path, kLargestCalendar));
}

CalendarContents read_contents(const SourceText& source, const CalendarOwner& owner, const Interval& window) {
  const Appointments appointments = read_appointments(source, owner.zone, owner.address);
  for (const auto& entry : appointments.zones)
    entry.second.offset_at(window.ends);  // Asked first, or libical recomputes its table for each later year.
  std::vector<std::vector<const Appointment*>> groups;
  std::unordered_map<std::string_view, std::size_t> group_of;
  for (const Appointment& event : appointments.all) {
    const std::size_t group =
        event.uid.empty() ? groups.size() : group_of.try_emplace(event.uid, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(&event);
  }
  Recurrences recurrences(source.name);
  CalendarContents contents;
  for (const auto& events : groups) {
    const Appointment& event = **std::ranges::max_element(events, {}, &Appointment::version);
    const bool apart = event.uid.ends_with(kUidEnding) || owner.own_uids.contains(event.uid);
    if (apart) contents.seen.push_back({event.uid, company_of(event)});
    Series(events, window, apart ? contents.seen.back().busy : contents.busy).add_busy_time(recurrences);
    if (apart && contents.seen.back().busy.empty()) contents.seen.pop_back();
  }
  return contents;
}

std::vector<Interval> busy_time(const SourceText& source, const CalendarOwner& owner, const Interval& window) {
  return all_busy_time(read_contents(source, owner, window),
                       [&](const SeenEvent& event) { return owner.own_uids.contains(event.uid); });
}

std::vector<Slot> CalendarContents::busy_slots(const Calendar& calendar,
                                               const std::function<bool(const SeenEvent&)>& is_own) const {
  std::vector<Slot> slots;
  for (const Interval& interval : all_busy_time(*this, is_own)) {
    const auto [first, end] = calendar.touched_by(interval);
    for (Slot slot = std::max(first, slots.empty() ? 0 : slots.back() + 1); slot < end; ++slot) slots.push_back(slot);
  }
  return slots;
}

std::vector<Interval> merged(std::vector<Interval> intervals) {
  std::sort(intervals.begin(), intervals.end());
  std::vector<Interval> joined_up;
  for (const Interval& interval : intervals) {
    if (joined_up.empty() || interval.begins > joined_up.back().ends) joined_up.push_back(interval);
    joined_up.back().ends = std::max(joined_up.back().ends, interval.ends);
  }
  return joined_up;
}

}  // namespace almanac
