#include "common/formats/plans/plan_meetings.hpp"

#include <algorithm>
#include <set>

#include "common/formats/plans/hours_reader.hpp"
#include "common/formats/plans/plan_orders.hpp"
#include "common/formats/plans/plan_pools.hpp"
#include "common/formats/plans/plan_series.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/spreadsheet.hpp"
#include "common/record/identity.hpp"
#include "common/support/limits.hpp"
#include "common/support/links.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

const SheetKind kMeetings{
    "Meetings",
    {"title", "length", "attendees", "optional", "priority", "earliest", "latest", "pinned", "location", "rooms", "id",
     "hours", "notes", "link", "after", "min_gap", "max_gap", "choose", "repeat"},
    3,
    {{"meeting", "title"},
     {"subject", "title"},
     {"name", "title"},
     {"duration", "length"},
     {"minutes", "length"},
     {"deadline", "latest"},
     {"participants", "attendees"},
     {"people", "attendees"},
     {"required", "attendees"},
     {"required_attendees", "attendees"},
     {"optional_attendees", "optional"},
     {"room", "rooms"},
     {"note", "notes"},
     {"url", "link"},
     {"meeting_link", "link"}},
    {"hours", "notes", "link", "after", "min_gap", "max_gap", "choose", "repeat"},
    {"attendees", "optional", "choose"}};

// An error in a plan, but only a notice in a sheet: the first release skipped these columns, and its sheets must open.
void complain_or_skip(const Field& field, const std::string& problem) {
  field.heading.empty() ? field.complain(problem) : field.problems->notice(field.place, problem + " It is left out.");
}

std::string read_notes(const Field* field) {
  if (field == nullptr || field->kind != Field::Kind::text) return text_of(field);
  if (field->text.size() <= limits::kNotesBytes) return composed(replaced(trimmed(field->text), "\r\n", "\n"));
  complain_or_skip(*field, fmt::format("these notes are longer than the limit of {} bytes. Shorten them.",
                                       with_commas(limits::kNotesBytes)));
  return "";
}

std::string read_link(const Field* field) {
  if (field == nullptr || field->kind != Field::Kind::text) return text_of(field);
  std::string link(trimmed(field->text));
  // As browsers show it: "meet.example.org/team".
  const std::string_view host = std::string_view(link).substr(0, link.find_first_of("/:"));
  if (host.find('.') != std::string_view::npos && host.find('@') == std::string_view::npos) link.insert(0, "https://");
  if (is_link(link) && link.size() <= limits::kNameBytes) return link;
  complain_or_skip(
      *field, in_quotes(field->text) +
                  " is not the address of a call. Write it as https://meet.example.org/team, or put it under `notes`.");
  return "";
}

bool is_length(const std::string& text) {
  if (parse_number<double>(replaced(text, ",", "."))) return true;
  try {
    return parse_minutes(text) >= 0;
  } catch (const Misspelling&) {
    return false;
  }
}

class MeetingReader {
 public:
  MeetingReader(PlanContext& context, Plan& plan, DateOrder order)
      : context_(context), plan_(plan), calendar_(plan.instance.calendar), order_(order), hours_(context) {}

  void read(const Field& entry) {
    if (!entry.allow_keys(kMeetings.columns)) return;
    Meeting meeting{{.title = text_of(entry.require("title"))}};
    read_key(entry, meeting);
    const Field* length = entry.require("length");
    meeting.minutes = parsed(length, parse_minutes).value_or(1);
    if (meeting.minutes == 0) length->complain("a meeting takes some time. Give it a length above 0.");
    meeting.length = static_cast<Slot>((meeting.minutes * kMinute * calendar_.slots_per_day + kDay - 1) / kDay);
    meeting.location = context_.location(text_of(entry.find("location")), plan_.instance);
    read_attendees(entry, meeting);
    const Field* rooms = entry.find("rooms");
    if (rooms != nullptr && folded(rooms->text) == "any" && !context_.rooms.has("any") &&
        !plan_.instance.rooms.empty()) {
      for (const RoomId room : plan_.instance.rooms.ids()) meeting.rooms.push_back(room);
    } else {
      for (const Directory::Mention& room : context_.rooms.look_up(rooms)) meeting.rooms.emplace_back(room.number);
    }
    if (const Field* location = entry.find("location"); location != nullptr && rooms == nullptr &&
                                                        context_.rooms.has(location->text) &&
                                                        unbooked_.insert(meeting.location).second) {
      location->problems->notice(location->place,
                                 fmt::format("{0} is a room, but `location` does not book it, so meetings there may "
                                             "overlap. Write `rooms: {0}` to book it.",
                                             printable(location->text)));
    }
    meeting.priority = static_cast<Priority>(
        word_among(entry.find("priority"), {kPriorityNames.begin(), kPriorityNames.end()}).value_or(1));
    Plan::Request& request = plan_.requests.emplace_back();
    if (const std::optional<Repeat> repeat = read_repeat(entry.find("repeat"))) {
      meeting.series = {.repeat = *repeat};
      request.repeat_at = entry.find("repeat")->place;
    }
    read_dates(entry, meeting, request);
    const std::optional<Hours> hours = read_hours(entry.find("hours"), meeting, request);
    if (meeting.series && meeting.series->repeat == Repeat{.unit = Repeat::Unit::day})
      set_usual_days(meeting, hours ? &*hours : nullptr, plan_, context_);
    meeting.notes = read_notes(entry.find("notes"));
    meeting.link = read_link(entry.find("link"));
    plan_.instance.meetings.push_back(std::move(meeting));
  }

  // The first of a title keeps it, and the others are numbered.
  void give_ids() {
    std::set<std::string> taken;
    std::map<std::string, int> numbers;
    for (Meeting& meeting : plan_.instance.meetings) {
      if (taken.insert(meeting.title).second) meeting.id = meeting.title;
    }
    for (Meeting& meeting : plan_.instance.meetings) {
      for (int& number = numbers[meeting.title]; meeting.id.empty();) {
        if (const std::string id = fmt::format("{} ({})", meeting.title, ++number + 1); taken.insert(id).second)
          meeting.id = id;
      }
      if (meeting.series) meeting.series->id = meeting.id;
    }
  }

 private:
  void read_key(const Field& entry, Meeting& meeting) {
    const Field* key = entry.find("id");
    meeting.marks.key = text_of(key);
    if (meeting.marks.key.empty()) return;
    if (const auto [first, added] = keys_.try_emplace(meeting.marks.key, key->place); !added)
      key->complain(fmt::format("the id {} is also given at {}. Give each meeting its own.",
                                in_quotes(meeting.marks.key), first->second));
  }

  void read_attendees(const Field& entry, Meeting& meeting) const {
    const std::size_t before = entry.problems->count();
    std::map<std::size_t, std::pair<std::size_t, std::size_t>> required;  // Position and group size, by person.
    for (const auto& [person, group_size] : context_.people.look_up(entry.find("attendees"))) {
      required[person] = {meeting.attendees.size(), group_size};
      meeting.attendees.push_back({PersonId(person)});
    }
    for (const auto& [person, group_size] : context_.people.look_up(entry.find("optional"))) {
      // For one who is in both lists, a name counts before a group, and a small group before a large one.
      if (const auto both = required.find(person); both != required.end()) {
        meeting.attendees[both->second.first].optional = group_size <= both->second.second;
      } else {
        meeting.attendees.push_back({PersonId(person), true});
      }
    }
    if (const Field* pools = entry.find("choose")) read_choose(*pools, context_.people, meeting);
    const bool names_a_faulty_group = entry.find("attendees") != nullptr && context_.has_faulty_groups;
    if (meeting.attendees.empty() && entry.problems->count() == before && !names_a_faulty_group)
      entry.complain("\"attendees\" is missing or empty. Name at least one person.");
  }

  std::optional<Hours> read_hours(const Field* field, Meeting& meeting, const Plan::Request& request) {
    if (field == nullptr || !context_.window || request.window.begins >= request.window.ends) return std::nullopt;
    // In a sheet of the first release, such a column may hold the hours that a meeting takes.
    if (!field->heading.empty() && is_length(field->text)) {
      complain_or_skip(*field, in_quotes(field->text) + " is not a range of hours, such as Tue-Thu 10:00-12:00.");
      return std::nullopt;
    }
    const std::size_t before = field->problems->count();
    Hours hours = hours_.read(field, /*needs_times=*/false);
    meeting.hours = intersection(intervals_of(hours, context_.zone, request.window), std::array{request.window});
    if ((stretches_ += meeting.hours->size()) > limits::kListItems)
      throw TooManyProblems(
          "{}: the meetings' `hours` come to more than the limit of {} stretches of time. Use fewer days.",
          field->place, with_commas(limits::kListItems));
    if (request.pinned && field->problems->count() == before &&
        !contains(*meeting.hours, {*request.pinned, *request.pinned + meeting.minutes * kMinute}))
      field->complain("the meeting is pinned to a time outside these hours. Correct one of the two.");
    return hours;
  }

  Seconds wall_clock_of(const Moment& moment) const {
    const Seconds utc = moment.utc(context_.zone);
    return utc + context_.zone.offset_at(utc);
  }

  // The pin is its first occurrence, and so its standing time.
  void pin_series(const Field& field, const Moment& first, Recurrence& series, Plan::Request& request) const {
    const Seconds wall_clock = wall_clock_of(first);
    const Day day = day_of(wall_clock);
    const std::optional<int> cycle_day =
        series.repeat.unit == Repeat::Unit::day ? 0 : series.repeat.counted_from(day).cycle_day_of(day);
    if (!first.has_time)
      return field.complain("pin a series to the date and time of its first occurrence: 2027-03-23 14:00.");
    if (!cycle_day)
      return field.complain("not every month has a fifth such weekday. Pin it to one of the month's first 28 days.");
    if (series.repeat.weekdays != 0 && !series.repeat.period_of(day))
      return field.complain(
          fmt::format("that day is none of {}. Pin the series to its first occurrence.", series.repeat.text()));
    series.standing = {*cycle_day, wall_clock - day * kDay};
    request.pinned_at = field.place;
  }

  // Its pin or its earliest time, if that is sound and lies beyond the last day of a rolling plan.
  std::optional<Seconds> awaited_time(const Interval& own_dates, const std::optional<Moment>& pinned) const {
    const Seconds first = pinned ? pinned->utc(context_.zone) : own_dates.begins;
    const bool is_sound = first >= own_dates.begins && first < own_dates.ends && (!pinned || pinned->has_time);
    return context_.end_rolls && is_sound && first >= context_.window->ends ? std::optional(first) : std::nullopt;
  }

  void read_dates(const Field& entry, Meeting& meeting, Plan::Request& request) const {
    const auto moment = [&](const char* key) {
      return parsed(entry.find(key), [&](const std::string& text) { return parse_moment(text, order_); });
    };
    std::optional<Moment> earliest = moment("earliest");
    std::optional<Moment> latest = moment("latest");
    std::optional<Moment> pinned = moment("pinned");
    if (!context_.window) return;
    if (meeting.series && pinned)
      pin_series(*entry.find("pinned"), *(earliest = std::exchange(pinned, std::nullopt)), *meeting.series, request);
    if (meeting.series && earliest)
      meeting.series->repeat = meeting.series->repeat.counted_from(day_of(wall_clock_of(*earliest)));
    Interval window = *context_.window;
    // Spreadsheets write a bare date with a time of midnight.
    if (latest && latest->wall_clock % kDay == 0 && !latest->offset) latest->wall_clock += kDay;
    if (earliest) window.begins = std::max(window.begins, earliest->utc(context_.zone));
    if (latest) window.ends = std::min(window.ends, latest->utc(context_.zone));
    const auto instant = [&](const std::optional<Moment>& time) {
      return time ? std::optional(time->utc(context_.zone)) : std::nullopt;
    };
    meeting.marks.dates = digest_of_dates(instant(earliest), instant(latest), instant(pinned));
    // Whether that is a mistake depends on whether there is an earlier schedule.
    if (pinned ? pinned->has_time && pinned->utc(context_.zone) < context_.window->begins
               : window.ends <= context_.window->begins) {
      meeting.lapsed_at = entry.place;
      return;
    }
    const Interval own{instant(earliest).value_or(window.begins), instant(latest).value_or(kEndOfTime)};
    if (context_.end_rolls && meeting.series) meeting.goes_on_until = own.ends;
    if ((meeting.waits_for = awaited_time(own, pinned))) return;
    if (window.begins >= window.ends)
      entry.complain(R"("earliest" and "latest" leave no time within the plan's dates. Correct them.)");
    request.window = window;
    if (window != context_.window) meeting.within = window;
    if (!pinned) return;
    const Seconds begins = pinned->utc(context_.zone);
    request.pinned_at = entry.find("pinned")->place;
    if (pinned->has_time && begins >= window.begins && begins < window.ends) {
      request.pinned = begins;
    } else {
      entry.find("pinned")->complain("pin it to a date and a time within its dates: 2027-03-23 14:00.");
    }
  }

  PlanContext& context_;
  Plan& plan_;
  const Calendar& calendar_;
  DateOrder order_;
  HoursReader hours_;
  std::size_t stretches_ = 0;                // Of all meetings' own hours.
  std::map<std::string, std::string> keys_;  // Where each id was first given.
  std::set<LocationId> unbooked_;            // The locations that are known to be rooms.
};

}  // namespace

void read_meetings(const Field& field, PlanContext& context, Plan& plan) {
  const std::vector<const Field*> entries = context.entries(&field, kMeetings, plan.instance);
  MeetingReader reader(context, plan,
                       context.date_order == DateOrder::unknown
                           ? order_shown_in(entries, {"earliest", "latest", "pinned"})
                           : context.date_order);
  for (const Field* entry : entries) reader.read(*entry);
  if (field.problems->count() > 0) return;
  reader.give_ids();
  read_orders(entries, context, plan);
}

}  // namespace almanac
