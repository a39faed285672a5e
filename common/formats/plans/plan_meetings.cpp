#include "common/formats/plans/plan_meetings.hpp"

#include <algorithm>
#include <set>

#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/spreadsheet.hpp"
#include "common/formats/plans/unicode.hpp"
#include "common/planning/identity.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

const std::vector<std::string> kMeetingKeys{"title",  "length", "attendees", "optional", "priority", "earliest",
                                            "latest", "pinned", "location",  "rooms",    "id"};

class MeetingReader {
 public:
  MeetingReader(PlanContext& context, Plan& plan, DateOrder order)
      : context_(context), plan_(plan), calendar_(plan.instance.calendar), order_(order) {}

  void read(const Field& entry) {
    if (!entry.allow_keys(kMeetingKeys)) return;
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
      for (const std::size_t room : context_.rooms.look_up(rooms)) meeting.rooms.emplace_back(room);
    }
    const std::vector<double> weights{0.25, 0.5, 1};
    plan_.requests.push_back({weights[word_among(entry.find("priority"), {"low", "normal", "high"}).value_or(1)],
                              read_window(entry, meeting)});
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
    for (const std::size_t person : context_.people.look_up(entry.find("attendees")))
      meeting.attendees.push_back({PersonId(person)});
    for (const std::size_t person : context_.people.look_up(entry.find("optional"))) {
      // One who is named in both lists is optional.
      const auto named = std::ranges::find(meeting.attendees, PersonId(person), &Attendee::person);
      (named == meeting.attendees.end() ? meeting.attendees.emplace_back(Attendee{PersonId(person)}) : *named)
          .optional = true;
    }
    if (meeting.attendees.empty() && entry.problems->count() == before)
      entry.complain("\"attendees\" is missing or empty. Name at least one person.");
  }

  Interval read_window(const Field& entry, Meeting& meeting) const {
    const auto moment = [&](const char* key) {
      return parsed(entry.find(key), [&](const std::string& text) { return parse_moment(text, order_); });
    };
    const std::optional<Moment> earliest = moment("earliest");
    std::optional<Moment> latest = moment("latest");
    const std::optional<Moment> pinned = moment("pinned");
    if (!context_.window) return {};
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
      return {};
    }
    if (window.begins >= window.ends)
      entry.complain(R"("earliest" and "latest" leave no time within the plan's dates. Correct them.)");
    if (!pinned) return window;
    const Seconds begins = pinned->utc(context_.zone);
    meeting.pinned = calendar_.touched_by({begins, begins}).first;
    if (!pinned->has_time || calendar_.utc(*meeting.pinned) != begins || begins < window.begins ||
        begins >= window.ends) {
      entry.find("pinned")->complain(
          "pin it to a date and a time within its dates, at which a slot begins: 2027-03-23 14:00.");
    }
    return window;
  }

  PlanContext& context_;
  Plan& plan_;
  const Calendar& calendar_;
  DateOrder order_;
  std::map<std::string, std::string> keys_;  // Where each id was first given.
};

}  // namespace

LocationId PlanContext::location(const std::string& place, Instance& instance) {
  const auto [entry, added] = locations.try_emplace(folded(place), LocationId(instance.locations.size()));
  if (added) instance.locations.push_back(place);
  return entry->second;
}

void read_meetings(const Field& field, PlanContext& context, Plan& plan) {
  Field sheet;
  if (field.kind == Field::Kind::text) {
    try {
      plan.instance.spreadsheet = context.folder / field.text;
      sheet = read_spreadsheet(plan.instance.spreadsheet, kMeetingKeys, context.people.names(), *field.problems);
    } catch (const InputError& error) {
      return field.complain(error.what());
    }
  }
  const std::vector<const Field*> entries = field.kind == Field::Kind::text ? sheet.items() : field.items();
  MeetingReader reader(context, plan,
                       context.date_order == DateOrder::unknown
                           ? order_shown_in(entries, {"earliest", "latest", "pinned"})
                           : context.date_order);
  for (const Field* entry : entries) reader.read(*entry);
  if (field.problems->count() == 0) reader.give_ids();
}

}  // namespace almanac
