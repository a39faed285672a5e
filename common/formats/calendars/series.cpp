#include "common/formats/calendars/series.hpp"

#include <algorithm>
#include <unordered_map>

#include "common/support/errors.hpp"

namespace almanac {
namespace {

using Events = SeriesExpander::Events;
constexpr Seconds kWidestOffset = 14 * kHour;

Seconds rough_length(const Period& period) { return std::max<Seconds>(0, period.extent().roughly()); }

// Keeps the highest version, and all of those that tie.
void keep_latest(Events& kept, const Appointment* event) {
  if (!kept.empty() && kept.front()->version < event->version) kept.clear();
  if (kept.empty() || kept.front()->version == event->version) kept.push_back(event);
}

template <class Visitor>
void for_each_stamp(const Appointment& event, Visitor&& visit) {
  const auto visit_period = [&](const Period& period) {
    visit(period.start, false);
    if (period.end) visit(*period.end, false);
  };
  visit_period(event.period);
  std::ranges::for_each(event.extra, visit_period);
  for (const Stamp& exception : event.excepted) visit(exception, true);
  if (event.replaces) visit(*event.replaces, false);
}

// All the time that a period could cover, whatever its zone and whatever could not be read.
Interval widest_reading(const Period& period, Seconds usual_length) {
  const Stamp& start = period.start;
  const Stamp end = period.end.value_or(
      Stamp{.wall_clock = start.wall_clock + (period.length ? period.length->roughly() : usual_length),
            .doubt = start.doubt});
  Interval reach{start.wall_clock - start.doubt, end.wall_clock + end.doubt};
  if (reach.ends < reach.begins) std::swap(reach.begins, reach.ends);
  return {reach.begins - kWidestOffset, reach.ends + kWidestOffset};
}

// One event, which may repeat or be missing from the file, and the overrides of its instances.
class Series {
 public:
  Series(const Appointment* master, const Events& overrides, const Interval& window, std::vector<Interval>& busy)
      : window_(window), busy_(busy), master_(master != nullptr && master->has_start ? master : nullptr) {
    for (const Appointment* event : overrides) keep_latest(overrides_[instance_named(*event->replaces)], event);
  }

  // Whether something in the window ends before it begins.
  bool is_reversed() const { return is_reversed_; }

  void add_busy_time(Recurrences& recurrences) {
    add_overrides();
    if (master_ == nullptr || (!master_->busy && ranges_.empty())) return;
    for (const Stamp& exception : master_->excepted)
      (exception.is_date && !all_day() ? excepted_days_ : excepted_)
          .insert(exception.is_date ? exception.wall_clock : instance_named(exception));
    const Stamp& first = master_->period.start;
    const Length usual = master_->period.extent();
    add_instance(first, usual);
    for (const Period& extra : master_->extra) {
      Stamp start = in_series_zone(extra.start);
      if (start.is_date && !all_day())
        start = {start.wall_clock + first.wall_clock - floor_to(first.wall_clock, kDay), false, false, first.zone};
      add_instance(start, extra.end || extra.length ? extra.extent() : usual);
    }
    for (const Rule& rule : master_->rules) {
      for (const Seconds start : recurrences.expand(rule, first, range_that_can_matter()))
        add_instance({start, first.is_date, first.floats, first.zone}, usual);
    }
  }

 private:
  void add_overrides() {
    for (const auto& [instance, versions] : overrides_) {
      for (const Appointment* event : versions) {
        if (event->busy && event->has_start) add(event->period.start, event->period.extent());
        if (event->busy && !event->has_start && master_ != nullptr) add(*event->replaces, master_->period.extent());
        // Of two that tie, the busy one rules the later instances, so that their order means nothing.
        if (event->and_future && (event->busy || !ranges_.contains(instance))) ranges_[instance] = event;
      }
    }
  }

  bool all_day() const { return master_ != nullptr && master_->period.start.is_date; }

  Stamp in_series_zone(Stamp stamp) const {
    if (stamp.floats && master_ != nullptr) stamp.zone = master_->period.start.zone;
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
      length = ruling.period.extent();
    }
    if (ruling.busy) add(start, length);
  }

  void add(const Stamp& start, const Length& length) {
    const Seconds begins = start.utc();
    const Seconds ends = length.end_from(start);
    const Interval clipped{std::max(std::min(begins, ends), window_.begins),
                           std::min(std::max(begins, ends), window_.ends)};
    if (clipped.begins >= clipped.ends) return;
    busy_.push_back(clipped);
    is_reversed_ = is_reversed_ || ends < begins;
  }

  const Interval& window_;
  std::vector<Interval>& busy_;
  const Appointment* master_;
  bool is_reversed_ = false;
  std::map<Seconds, Events> overrides_;
  std::map<Seconds, const Appointment*> ranges_;  // The overrides with THISANDFUTURE.
  std::set<Seconds> excepted_;
  std::set<Seconds> excepted_days_;
};

}  // namespace

void SeriesExpander::add_times(const Events& events, std::vector<Interval>& times) {
  if (std::ranges::none_of(events, &Appointment::busy)) return;
  Events masters;
  Events overrides;
  for (const Appointment* event : events) event->replaces ? overrides.push_back(event) : keep_latest(masters, event);
  overrides = without_unreadable(overrides, masters);
  masters = without_unreadable(masters, masters);
  if (masters.empty()) masters.push_back(nullptr);
  const std::size_t before = times.size();
  for (const Appointment* master : masters) {
    if (masters.size() > 1) recurrences_.spend(master->line, std::ssize(overrides));
    Series series(master, overrides, window_, times);
    series.add_busy_time(recurrences_);
    if (series.is_reversed() && !std::exchange(told_of_reversal_, true))
      notice_(fmt::format("{}:{}: this event ends before it begins, so the time between the two is taken to be busy.",
                          file_, events.front()->line));
  }
  if (times.size() > before && !zones_.doubts.empty()) tell_assumptions(events);
}

Events SeriesExpander::without_unreadable(const Events& events, const Events& masters) {
  Events readable;
  for (const Appointment* event : events) {
    const std::string* fault = event->fault.empty() ? nullptr : &event->fault;
    for_each_stamp(*event, [&](const Stamp& stamp, bool is_exception) {
      const auto doubt = zones_.doubts.find(stamp.zone);
      // A date that is excepted long before or after the window is of no account, whatever its zone.

      if (is_exception && !touches_window(widest_reading({stamp}, rough_length(event->period)))) return;
      if (fault == nullptr && doubt != zones_.doubts.end() && doubt->second.is_fault) fault = &doubt->second.message;
    });
    if (fault == nullptr) {
      readable.push_back(event);
    } else if (could_touch_window(*event, masters)) {
      throw InputError("{}", *fault);
    }
  }
  return readable;
}

bool SeriesExpander::could_touch_window(const Appointment& event, const Events& masters) {
  const Stamp& start = event.period.start;
  const Interval first = widest_reading(event.period, start.is_date ? kDay : 0);
  const Seconds length = event.has_start ? first.ends - first.begins - 2 * kWidestOffset : kDay;
  if ((event.has_start && touches_window(first)) ||
      (event.replaces && touches_window(widest_reading({*event.replaces}, length))))
    return true;
  if (std::ranges::any_of(event.extra,
                          [&](const Period& extra) { return touches_window(widest_reading(extra, length)); }))
    return true;
  if (event.and_future && event.replaces->wall_clock - event.replaces->doubt < window_.ends) {
    recurrences_.spend(event.line, std::ssize(masters));
    if (std::ranges::any_of(masters, [&](const Appointment* master) { return could_touch_window(*master, {}); }))
      return true;
  }
  return event.has_start && std::ranges::any_of(event.rules, [&](const Rule& rule) {
           const Interval range{window_.begins - length - kWidestOffset, window_.ends + kWidestOffset};
           if (start.doubt == 0) return !recurrences_.expand(rule, start, range).empty();
           return first.begins < window_.ends &&
                  RecurrenceRule(rule.text).until.value_or(Stamp{kForever}).wall_clock + kDay > range.begins;
         });
}

void SeriesExpander::tell_assumptions(const Events& events) {
  for (const Appointment* event : events) {
    for_each_stamp(*event, [&](const Stamp& stamp, bool /*is_exception*/) {
      const auto doubt = zones_.doubts.find(stamp.zone);
      if (doubt != zones_.doubts.end() && !doubt->second.is_fault && told_zones_.insert(stamp.zone).second)
        notice_(doubt->second.message);
    });
  }
}

std::vector<Events> grouped_by_uid(const std::deque<Appointment>& events) {
  std::vector<Events> groups;
  std::unordered_map<std::string_view, std::size_t> group_of;
  for (const Appointment& event : events) {
    const std::size_t group =
        event.uid.empty() ? groups.size() : group_of.try_emplace(event.uid, groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(&event);
  }
  return groups;
}

}  // namespace almanac
