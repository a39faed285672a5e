#include <set>

#include "common/compile/layout/attendees.hpp"
#include "common/compile/layout/meeting_rooms.hpp"
#include "common/compile/layout/relative_dates.hpp"
#include "common/record/identity.hpp"
#include "common/support/limits.hpp"
#include "common/support/links.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

// The weekdays, on that `clock`, on which a `daily` series' required attendees all usually work, and which its row's
// weekly hours allow.
std::uint8_t usual_days_of(const Meeting& meeting, const Hours* own_hours, const Zone& of_the_row, const Zone& clock,
                           const Draft& draft) {
  const Seconds begins = draft.dates.value_or(PlanDates()).window.begins;
  const Interval fortnight{begins, begins + 14 * kDay};
  std::vector<Interval> common{fortnight};
  std::bitset<7> on_own_clocks = 0b1111111;
  const auto narrow = [&](const WeeklyHours& weekly, const Zone& zone) {
    if (weekly.empty()) return;
    common = intersection(common, intervals_of({weekly}, zone, fortnight));
    std::bitset<7> days;
    for (const WeeklyRange& range : weekly) days |= range.days;
    on_own_clocks &= days;
  };
  // With nobody required, the first who is asked stands for the rest.
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.optional || (meeting.required() == 0 && &attendee == &meeting.attendees.front()))
      narrow(draft.habits[attendee.person].hours.weekly, draft.habits[attendee.person].zone);
  }
  if (own_hours != nullptr) narrow(own_hours->weekly, of_the_row);
  std::bitset<7> days;
  for (const Interval& stretch : common) {
    // Hours that run through midnight count for the day on which most of them lie, unless they fill whole days.
    const Seconds step = std::min(kDay, stretch.ends - stretch.begins);
    for (Seconds middle = stretch.begins + step / 2; middle < stretch.ends; middle += kDay) {
      if (step == kDay || (stretch.begins > fortnight.begins && stretch.ends < fortnight.ends))
        days.set(weekday_of(middle + clock.offset_at(middle)));
    }
  }
  // If their hours never meet, each occurrence is skipped with that reason.
  if (days.none()) days = on_own_clocks.any() ? on_own_clocks : ~days;
  return static_cast<std::uint8_t>(days.to_ulong());
}

// The zone of all who must come or may be chosen, or else of all guests, if they share one.
std::optional<Zone> shared_zone_of(const Meeting& meeting, const Draft& draft) {
  std::optional<Zone> shared;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.is_guest() && meeting.headcount() > 0) continue;
    const Zone& zone = draft.habits[attendee.person].zone;
    if (shared && shared->name() != zone.name()) return std::nullopt;
    shared = zone;
  }
  return shared;
}

class MeetingLayout {
 public:
  explicit MeetingLayout(Draft& draft) : draft_(draft), mistakes_(draft.mistakes) {}

  void add(const Team::Request& request, const OwnDates& own_dates) {
    Instance& instance = draft_.instance;
    path_ = path_of(MeetingId(instance.meetings.size()));
    if (!request.held_back.empty()) return add_held_back(request);
    zone_ = request.zone.value_or(draft_.team.zone);
    check_values(request);
    Meeting meeting{{.title = request.title,
                     .minutes = std::max(1, request.minutes),
                     .notes = request.notes,
                     .link = request.link,
                     .marks = {request.id},
                     .priority = request.priority},
                    draft_.location(request.location)};
    meeting.length = static_cast<Slot>((meeting.minutes * kMinute * instance.calendar.slots_per_day + kDay - 1) / kDay);
    meeting.moves = request.moves.value_or(draft_.team.moves);
    meeting.notice = request.notice;
    meeting.skips_if_missed = request.skips_if_missed;
    add_attendees(draft_, request, path_, meeting);
    if (request.with_chosen_of.empty()) add_rooms(draft_, request, path_, meeting);  // Otherwise `lay_out_panels` does.
    meeting.takes_turns = request.takes_turns;
    if (request.rooms.empty() && !request.takes_any_room && !request.takes_a_room_in_each_office &&
        !request.location.empty() && draft_.rooms.has(request.location) && unbooked_.insert(meeting.location).second)
      mistakes_.add(Wrong::location_is_a_room, path_.at("location"), request.location, request.location);
    if (request.repeat && is_sound(*request.repeat)) meeting.series = {.repeat = *request.repeat};
    Draft::Dates& dates = draft_.meeting_dates.emplace_back();
    if (draft_.dates) set_dates(request, own_dates, meeting, dates);
    const bool has_hours = request.hours && dates.window.begins < dates.window.ends;
    if (has_hours) set_hours(*request.hours, meeting, dates);
    meeting.prefers = stretches_of(request.prefers, "prefers", dates.window);
    meeting.avoids = stretches_of(request.avoids, "avoids", dates.window);
    if (meeting.series) set_clock(request, has_hours ? &*request.hours : nullptr, meeting);
    set_exceptions(request, meeting);
    instance.meetings.push_back(std::move(meeting));
  }

  // The first of a title keeps it, and the others are numbered.
  void give_ids() {
    std::set<std::string> taken;
    std::map<std::string, int> numbers;
    std::set<std::string, std::less<>> series;
    for (const Meeting& meeting : draft_.instance.meetings) {
      if (meeting.series) series.insert(meeting.title);
    }
    for (Meeting& meeting : draft_.instance.meetings) {
      // A row with an `id` is known by that, so it can leave its title to an occurrence such as "Talk, 2027-03-08".
      const std::size_t comma = meeting.marks.key.empty() ? std::string::npos : meeting.title.rfind(", ");
      if (comma != std::string::npos && series.contains(std::string_view(meeting.title).substr(0, comma))) continue;
      if (!meeting.title.empty() && taken.insert(meeting.title).second) meeting.id = meeting.title;
    }
    for (Meeting& meeting : draft_.instance.meetings) {
      for (int& number = numbers[meeting.title]; meeting.id.empty();) {
        if (const std::string id =
                fmt::format("{} ({})", meeting.title.empty() ? "Untitled" : meeting.title, ++number + 1);
            taken.insert(id).second)
          meeting.id = id;
      }
      if (meeting.series) meeting.series->id = meeting.id;
    }
  }

 private:
  static bool is_sound(const Repeat& repeat) {
    return repeat.weeks >= 1 && repeat.weeks <= Repeat::kMostWeeks && repeat.months >= 1 &&
           repeat.months <= Repeat::kMostMonths;
  }
  std::string source_of(const Team::Request& request) const {
    return request.source.empty() ? path_.text() : request.source;
  }

  void check_values(const Team::Request& request) {
    if (request.title.empty()) mistakes_.add(Wrong::missing, path_, "title");
    if (!request.id.empty() && !sources_by_id_.try_emplace(request.id, source_of(request)).second)
      mistakes_.add(Wrong::meeting_id_taken, path_.at("id"), request.id, sources_by_id_[request.id]);
    if (request.takes_turns && !request.repeat)
      mistakes_.add(Wrong::only_for_a_series, path_.at("take_turns"), "take_turns");
    if (request.takes_turns && request.pools.empty()) mistakes_.add(Wrong::turns_without_pools, path_.at("take_turns"));
    if (request.minutes <= 0) mistakes_.add(Wrong::no_length, path_.at("length"));
    if (request.repeat && !is_sound(*request.repeat))
      mistakes_.add(Wrong::weeks_out_of_range, path_.at("repeat"), Repeat::kMostWeeks, Repeat::kMostMonths);
    if (request.notes.size() > limits::kNotesBytes)
      mistakes_.add(Wrong::notes_too_long, path_.at("notes"), limits::kNotesBytes);
    if (!request.link.empty() && !is_link(request.link))
      mistakes_.add(Wrong::not_a_link, path_.at("link"), request.link);
  }

  // It has no starts, and only those of its people who can be made out. The record will give it its shape.
  void add_held_back(const Team::Request& request) {
    Meeting meeting{{.title = request.title,
                     .minutes = 1,
                     .marks = {request.id},
                     .priority = Priority::normal,
                     .held_back = request.held_back}};
    draft_.location(request.location);  // Its people still travel from where it was sent for.
    std::vector<std::string> names = request.attendees;
    std::erase_if(names, [&](const std::string& name) { return !draft_.people.knows(name); });
    for (const Directory::Mention& mention : draft_.people.look_up(names, path_.at("attendees"), mistakes_))
      meeting.attendees.push_back({PersonId(mention.number)});
    if (meeting.attendees.empty() && !draft_.instance.people.empty()) meeting.attendees.push_back({PersonId(), true});
    if (draft_.people.has(request.owner))
      meeting.owner =
          draft_.instance.people[PersonId(draft_.people.look_up({request.owner}, path_, mistakes_).front().number)].id;
    if (draft_.dates && draft_.dates->end_rolls) meeting.goes_on_until = kEndOfTime;
    draft_.meeting_dates.emplace_back();
    draft_.instance.meetings.push_back(std::move(meeting));
  }

  // A pin is a time that is written in the row, and so stays on the row's clock.
  void set_clock(const Team::Request& request, const Hours* own_hours, Meeting& meeting) const {
    Repeat& repeat = meeting.series->repeat;
    meeting.may_keep_its_clock = !request.zone && !request.pinned;
    const Zone clock = meeting.may_keep_its_clock ? shared_zone_of(meeting, draft_).value_or(zone_) : zone_;
    if (repeat == Repeat{.unit = Repeat::Unit::day}) {
      repeat.weekdays = usual_days_of(meeting, own_hours, zone_, clock, draft_);
      meeting.weekdays_in_the_plans_zone =
          clock == zone_ ? repeat.weekdays : usual_days_of(meeting, own_hours, zone_, zone_, draft_);
    }
    if (clock.name() != draft_.team.zone.name()) repeat.zone = clock.name();
  }

  void set_exceptions(const Team::Request& request, Meeting& meeting) {
    const FieldPath path = path_.at("except");
    if (!request.repeat && request.skips_if_missed)
      mistakes_.add(Wrong::only_for_a_series, path_.at("if_missed"), "if_missed");
    if (!request.repeat && !request.exceptions.empty()) mistakes_.add(Wrong::only_for_a_series, path, "except");
    std::map<Day, Day> by_period;
    for (const auto& [midnight, moved_to] : meeting.series ? request.exceptions : std::span<const Team::Exception>()) {
      const Reason::Date date{day_of(midnight)};
      const Repeat& repeat = meeting.series->repeat;
      // Periods of several weeks or months are not yet known to begin in any particular one.
      const std::optional<Day> period = (repeat.needs_a_phase() ? Repeat{repeat.unit} : repeat).period_of(date.day);
      if (!period) {
        mistakes_.add(Wrong::exception_on_other_day, path, date, repeat.text());
      } else if (!by_period.try_emplace(*period, date.day).second) {
        mistakes_.add(Wrong::exception_twice, path, Reason::Date{by_period[*period]}, date);
      } else if (moved_to && !moved_to->has_time) {
        mistakes_.add(Wrong::exception_without_time, path, date);
      } else {
        meeting.exceptions[date.day] = moved_to ? std::optional(moved_to->utc(zone_)) : std::nullopt;
      }
    }
  }

  std::vector<Interval> stretches_of(const Hours& hours, const char* key, const Interval& window) {
    if (hours == Hours() || window.begins >= window.ends) return {};
    std::vector<Interval> stretches = intersection(intervals_of(hours, zone_, window), std::array{window});
    if ((stretches_ += stretches.size()) > limits::kListItems)
      mistakes_.add(Wrong::too_many_stretches, path_.at(key), limits::kListItems);
    return stretches;
  }

  void set_hours(const Hours& hours, Meeting& meeting, const Draft::Dates& dates) {
    meeting.hours = stretches_of(hours, "hours", dates.window);
    if (dates.pinned && !contains(*meeting.hours, {*dates.pinned, *dates.pinned + meeting.minutes * kMinute}))
      mistakes_.add(Wrong::pin_outside_hours, path_.at("hours"));
  }

  Seconds wall_clock_of(const Moment& moment) const { return moment.utc(zone_) + zone_.offset_at(moment.utc(zone_)); }

  // The pin is its first occurrence, and so its standing time.
  void pin_series(const Moment& first, Recurrence& series) {
    const Seconds wall_clock = wall_clock_of(first);
    const Day day = day_of(wall_clock);
    // A fifth Friday is its month's last, and every month has one of those.
    if (series.repeat == Repeat{Repeat::Unit::month} && !series.repeat.cycle_day_of(day))
      series.repeat.last_weekday = weekday_of(wall_clock);
    const std::optional<int> cycle_day =
        series.repeat.unit == Repeat::Unit::day ? 0 : series.repeat.counted_from(day).cycle_day_of(day);
    const FieldPath pin = path_.at("pinned");
    if (!first.has_time) return mistakes_.add(Wrong::series_pin_without_time, pin);
    if (!cycle_day && !series.repeat.last_weekday) return mistakes_.add(Wrong::series_pin_in_fifth_week, pin);
    if (!cycle_day || (series.repeat.weekdays != 0 && !series.repeat.period_of(day)))
      return mistakes_.add(Wrong::series_pin_on_other_day, pin, series.repeat.text());
    series.standing = {*cycle_day, wall_clock - day * kDay};
  }

  // Its pin or its earliest time, if that is sound and lies beyond the last day of a rolling plan.
  std::optional<Seconds> awaited_time(const Interval& own_dates, const std::optional<Moment>& pinned) const {
    const Seconds first = pinned ? pinned->utc(zone_) : own_dates.begins;
    const bool is_within = first >= own_dates.begins && first < own_dates.ends && (!pinned || pinned->has_time);
    return draft_.dates->end_rolls && is_within && first >= draft_.dates->window.ends ? std::optional(first)
                                                                                      : std::nullopt;
  }

  void set_dates(const Team::Request& request, OwnDates own_dates, Meeting& meeting, Draft::Dates& dates) {
    auto& [earliest, latest] = own_dates;
    std::optional<Moment> pinned = request.pinned;
    if (meeting.series && pinned) pin_series(*(earliest = std::exchange(pinned, std::nullopt)), *meeting.series);
    if (meeting.series && earliest)
      meeting.series->repeat = meeting.series->repeat.counted_from(day_of(wall_clock_of(*earliest)));
    const Interval whole = draft_.dates->window;
    Interval window = whole;
    // Spreadsheets write a bare date with a time of midnight.
    if (latest && latest->wall_clock % kDay == 0 && !latest->offset) latest->wall_clock += kDay;
    if (earliest) window.begins = std::max(window.begins, earliest->utc(zone_));
    if (latest) window.ends = std::min(window.ends, latest->utc(zone_));
    const auto instant = [&](const std::optional<Moment>& time) {
      return time ? std::optional(time->utc(zone_)) : std::nullopt;
    };
    meeting.marks.dates = digest_of_dates(instant(earliest), instant(latest), instant(pinned));
    // Whether that is a mistake depends on whether there is an earlier schedule.
    if (pinned ? pinned->has_time && pinned->utc(zone_) < whole.begins : window.ends <= whole.begins) {
      meeting.lapsed_at = source_of(request);
      return;
    }
    const Interval own{instant(earliest).value_or(window.begins), instant(latest).value_or(kEndOfTime)};
    if (draft_.dates->end_rolls && meeting.series) meeting.goes_on_until = own.ends;
    if ((meeting.waits_for = awaited_time(own, pinned))) return;
    if (window.begins >= window.ends) mistakes_.add(Wrong::no_time_within_dates, path_);
    dates.window = window;
    if (window != whole) meeting.within = window;
    if (!pinned) return;
    if (pinned->has_time && instant(pinned) >= window.begins && instant(pinned) < window.ends) {
      dates.pinned = instant(pinned);
    } else {
      mistakes_.add(Wrong::pin_outside_dates, path_.at("pinned"));
    }
  }

  Draft& draft_;
  Mistakes& mistakes_;

  FieldPath path_;             // Of the meeting at hand.
  Zone zone_;                  // Of the times in its row.
  std::size_t stretches_ = 0;  // Of all meetings' own hours.
  std::map<std::string, std::string> sources_by_id_;
  std::set<LocationId> unbooked_;  // The locations that are known to be rooms.
};

}  // namespace

void lay_out_meetings(Draft& draft, const Occasion& occasion) {
  const std::vector<Team::Request>& requests = draft.team.meetings;
  const std::vector<OwnDates> dates =
      draft.dates ? fix_relative_dates(draft, occasion) : std::vector<OwnDates>(requests.size());
  MeetingLayout layout(draft);
  for (std::size_t index = 0; index < requests.size(); ++index) layout.add(requests[index], dates[index]);
  layout.give_ids();
}

}  // namespace almanac
