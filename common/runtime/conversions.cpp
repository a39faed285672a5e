#include "common/runtime/conversions.hpp"

#include "common/support/limits.hpp"

namespace almanac {

namespace {

void put_clock(const Dates& dates, proto::Calendar::Dates& message) {
  message.set_origin(dates.origin);
  message.set_zone(dates.zone);
  for (const Dates::Offset& offset : dates.offsets) {
    proto::Calendar::Dates::Offset& added = *message.add_offsets();
    added.set_from(offset.from);
    added.set_seconds(offset.seconds);
  }
}

Dates clock_of(const proto::Calendar::Dates& message, Seconds origin) {
  Dates dates{origin, message.zone()};
  for (const auto& offset : message.offsets()) dates.offsets.push_back({offset.from(), offset.seconds()});
  return dates;
}

}  // namespace

proto::Calendar to_message(const Calendar& calendar) {
  proto::Calendar message;
  message.set_days(calendar.days);
  message.set_slots_per_day(calendar.slots_per_day);
  if (!calendar.dates) return message;
  put_clock(*calendar.dates, *message.mutable_dates());
  for (const Dates& other : calendar.dates->other_zones) put_clock(other, *message.mutable_dates()->add_other_zones());
  return message;
}

bool is_believable(Seconds time) {
  constexpr Seconds kFarOff = Seconds{1} << 38U;
  return time > -kFarOff && time < kFarOff;
}

bool is_sound(const proto::Calendar& calendar) {
  return calendar.days() > 0 && calendar.slots_per_day() > 0 &&
         calendar.days() <= limits::kSlots / calendar.slots_per_day() && is_believable(calendar.dates().origin());
}

Calendar calendar_of(const proto::Calendar& message) {
  if (!message.has_dates()) return {message.days(), message.slots_per_day()};
  Dates dates = clock_of(message.dates(), message.dates().origin());
  for (const auto& other : message.dates().other_zones()) dates.other_zones.push_back(clock_of(other, dates.origin));
  return {message.days(), message.slots_per_day(), std::make_shared<const Dates>(std::move(dates))};
}

void set_offers(proto::OwnerShare::Invitation& invitation, const std::vector<Offer>& open) {
  invitation.mutable_starts()->Resize(static_cast<int>(open.size()), 0);
  invitation.mutable_values()->Resize(static_cast<int>(open.size()), 0);
  std::ranges::transform(open, invitation.mutable_starts()->begin(), &Offer::start);
  std::ranges::transform(open, invitation.mutable_values()->begin(), &Offer::value);
}

std::vector<Offer> offers_of(const proto::OwnerShare::Invitation& invitation) {
  std::vector<Offer> offers(invitation.starts_size());
  for (int i = 0; i < invitation.starts_size(); ++i) offers[i] = {invitation.starts(i), invitation.values(i)};
  return offers;
}

std::vector<Slot> slots_in(const google::protobuf::RepeatedField<Slot>& ranges) {
  std::vector<Slot> slots;
  for (int nth = 0; nth + 1 < ranges.size(); nth += 2) {
    for (Slot slot = ranges[nth]; slot < ranges[nth + 1]; ++slot) slots.push_back(slot);
  }
  return slots;
}

bool are_ranges_of_starts(const google::protobuf::RepeatedField<Slot>& ranges, Slot length, const Calendar& calendar) {
  return ranges.empty() || (ranges.size() % 2 == 0 && std::ranges::is_sorted(ranges) && ranges[0] >= 0 &&
                            *ranges.rbegin() > 0 && calendar.holds(*ranges.rbegin() - 1, length));
}

google::protobuf::RepeatedField<Slot> ranges_of(std::span<const Slot> slots) {
  google::protobuf::RepeatedField<Slot> ranges;
  for (const Slot slot : slots) {
    if (!ranges.empty() && *ranges.rbegin() == slot) {
      ranges.RemoveLast();
    } else {
      ranges.Add(slot);
    }
    ranges.Add(slot + 1);
  }
  return ranges;
}

proto::Recurrence to_message(const Recurrence& series) {
  proto::Recurrence message;
  message.set_id(series.id);
  message.set_repeat(series.repeat.text());
  message.set_zone(series.repeat.zone);
  message.set_period(series.period.value_or(0));
  if (series.standing) message.set_standing_day(series.standing->cycle_day);
  if (series.standing) message.set_standing_clock(static_cast<std::int32_t>(series.standing->clock));
  return message;
}

std::optional<Recurrence> recurrence_of(const proto::Recurrence& message) {
  const std::optional<Repeat> repeat = Repeat::parse(message.repeat());
  if (!repeat || !is_believable(message.period() * kDay)) return std::nullopt;
  Recurrence series{message.id(), repeat->counted_from(message.period()), message.period()};
  series.repeat.zone = message.zone();
  if (message.has_standing_day())
    series.standing = {std::clamp(message.standing_day(), 0, repeat->cycle_days() - 1),
                       std::clamp<Seconds>(message.standing_clock(), 0, kDay - 1)};
  return series.repeat.period_of(message.period()) == series.period ? std::optional(series) : std::nullopt;
}

Gap gap_of(const proto::OwnerShare::Gap& message) {
  return {message.least(), message.has_most() ? std::optional(message.most()) : std::nullopt};
}

proto::OwnerShare::Gap to_message(const Gap& gap) {
  proto::OwnerShare::Gap message;
  message.set_least(gap.least);
  if (gap.most) message.set_most(*gap.most);
  return message;
}

proto::WorkingDays to_message(const WorkingDays& days) {
  proto::WorkingDays message;
  const auto put_ranges = [](const std::vector<SlotRange>& ranges, auto* list) {
    for (const SlotRange& range : ranges) {
      list->Add(range.first);
      list->Add(range.end);
    }
  };
  const auto put_stretch = [](const Comfort::Stretch& stretch, proto::WorkingDays::Stretch* target) {
    target->set_slots(stretch.slots);
    target->set_cost(stretch.cost);
  };
  put_ranges(days.workdays, message.mutable_workdays());
  put_ranges(days.begun, message.mutable_begun());
  put_ranges(days.comfort.lunch_windows, message.mutable_lunch_windows());
  put_stretch(days.comfort.run, message.mutable_run());
  put_stretch(days.comfort.focus, message.mutable_focus());
  put_stretch(days.comfort.lunch, message.mutable_lunch());
  if (days.max_per_day) message.set_max_per_day(*days.max_per_day);
  if (days.max_run) message.set_max_run(*days.max_run);
  if (days.max_per_week) message.set_max_per_week(*days.max_per_week);
  put_ranges(days.weeks, message.mutable_weeks());
  message.set_week_so_far(days.week_so_far);
  message.set_buffer(days.buffer);
  message.set_load(days.comfort.load);
  message.set_wait(days.comfort.wait);
  message.set_visit(days.comfort.visit);
  message.set_chosen(days.comfort.chosen);
  message.set_chosen_before(days.comfort.chosen_before);
  return message;
}

WorkingDays days_of(const proto::OwnerShare& owner) {
  const proto::WorkingDays& days = owner.days();
  const auto ranges = [](const auto& list) {
    std::vector<SlotRange> found;
    for (int i = 1; i < list.size(); i += 2) found.push_back({list[i - 1], list[i]});
    return found;
  };
  const auto stretch = [](const proto::WorkingDays::Stretch& message) {
    return Comfort::Stretch{message.slots(), message.cost()};
  };
  Comfort comfort{
      days.load(), stretch(days.run()), stretch(days.focus()), stretch(days.lunch()), ranges(days.lunch_windows()),
      days.wait(), days.visit(),        days.chosen(),         days.chosen_before()};
  std::vector<std::pair<Panel, Panel>> exclusions;
  for (int i = 1; i < owner.exclusions_size(); i += 2)
    exclusions.emplace_back(owner.exclusions(i - 1), owner.exclusions(i));
  return {ranges(days.workdays()),
          days.has_max_per_day() ? std::optional(days.max_per_day()) : std::nullopt,
          days.buffer(),
          ranges(days.begun()),
          std::move(comfort),
          days.has_max_run() ? std::optional(days.max_run()) : std::nullopt,
          days.has_max_per_week() ? std::optional(days.max_per_week()) : std::nullopt,
          ranges(days.weeks()),
          days.week_so_far(),
          std::move(exclusions)};
}

}  // namespace almanac
