#pragma once

#include <map>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/model/meeting_description.hpp"
#include "common/model/plan_facts.hpp"
#include "common/model/previous.hpp"
#include "common/problem/problem.hpp"

namespace almanac {

// The calendar that a plan names for someone.
struct CalendarFile {
  std::vector<std::string> paths;  // Files, folders or archives.
  std::string zone;                // The owner's, for times that name none.
  std::string address;             // The owner's e-mail address, to tell which invitations they declined.
  std::string named_at;            // In the plan: "file:line".
  bool missing = false;            // It is not on this machine, and is to be given on its owner's host.
  std::vector<std::string>
      addresses;  // On the network, in the plan's order. They may be secret, and are written into no result.

  bool operator==(const CalendarFile&) const = default;
};

// How `publish` gets someone's meetings to them.
enum class Delivery : std::uint8_t { file, caldav, mail, summary };
constexpr std::array<std::string_view, 4> kDeliveryNames{"file", "caldav", "mail", "summary"};

// Which changes to someone's meetings they are told of by mail, besides their delivery.
enum class Notify : std::uint8_t { never, urgent, always };
constexpr std::array<std::string_view, 3> kNotifyNames{"never", "urgent", "always"};

// What a plan says of hours, likes, rules and wishes, in its own words. A person's own file adds to them on their host.
using PlanKeys = std::map<std::string, std::vector<std::string>>;

struct Person {
  std::string id;
  std::vector<Slot> busy;  // Ascending.
  bool withheld = false;   // Their preferences are in a file on their own host.
  std::string email;
  std::string zone;                           // For their agenda; empty for the calendar's own.
  std::vector<Slot> off_hours;                // Only for showing: their offers already leave these out.
  std::optional<CalendarFile> calendar_file;  // Where `busy` comes from.
  std::vector<Interval> hours;                // Their hours to the minute, whatever the slots. Only for giving reasons.
  std::vector<Dates::Offset> offsets;         // Of their own zone, if they have one.
  std::vector<Slot> avoided;                  // Only for showing: their offers already count against these.
  WorkingDays days;
  Delivery delivery = Delivery::file;
  PlanKeys plan_keys;
  std::vector<Interval> later_days_off;  // Beyond the last day of a plan whose dates move on.
  std::string key;                       // The `id` that the plan gives them, if any. Their own `id` is their name.
  bool is_visitor = false;               // Only for showing: their wishes already count it.
  Interval dates{0, kEndOfTime};         // From when they start until they leave.
  Notify notify = Notify::never;
  bool hears_of_problems = false;  // Of the meetings that they own.
  bool keeps_room = false;         // Until `compile` has given their meetings that room.

  std::string held_back;  // Why it is not known when they are free.
  std::string office;

  bool operator==(const Person&) const = default;
};

struct Room {
  std::string id;
  int capacity = 0;
  std::vector<Slot> busy;  // Ascending.
  std::optional<CalendarFile> calendar_file;
  std::string email;
  Delivery delivery = Delivery::file;
  std::string held_back;  // Why it is not known when it is free.
  WorkingDays days;
  std::string office;

  bool operator==(const Room&) const = default;
};

struct Meeting : MeetingDescription {
  LocationId location;
  std::vector<Attendee> attendees;
  std::vector<RoomId> rooms;       // It needs one of these, if there are any.
  std::optional<Slot> pinned;      // The only start that it may have.
  bool begun = false;              // It is pinned because it has begun, and no new busy time can move it.
  std::string lapsed_at;           // "file:line" of a row whose dates all lie before the plan's.
  std::optional<Utility> bonus;    // What the score gains if it has a place. See `Instance::bonus_of`.
  std::optional<Interval> within;  // Its own earliest and latest. Only for giving reasons: the offers keep to them.
  std::optional<std::vector<Interval>> hours;  // Its own, merged. Likewise only for giving reasons.
  std::string past_order;  // Likewise: the order after a meeting that is over, if that narrowed `within`.
  std::vector<int> seats;  // For each of its pools, how many are to be chosen.
  // Of a series in a rolling plan: until when it will go on, as the plan's dates move.
  std::optional<Seconds> goes_on_until;
  Moves moves = Moves::if_needed;
  Quorum quorum;
  bool skips_if_missed = false;  // Of an occurrence: it is at its standing time, or nowhere.
  std::map<Day, std::optional<Seconds>>
      exceptions;               // Of a series' row, by date: a time in UTC, or std::nullopt to skip it.
  std::vector<PersonId> named;  // Those attendees whom the row names themselves, or as essential.
  std::string ruled_out;        // Why the plan does not want it held, if it has no offers for that reason.
  std::vector<std::vector<RoomId>> further_rooms;  // As in `Problem::Meeting`. Each has seats enough.
  std::vector<MeetingId> different_from;           // Nobody is chosen both for this and for one of those.
  ChosenElsewhere with_chosen_of;
  bool takes_turns = false;  // Of a series: the members of its pools alternate.
  // Of a series' row that states neither a zone nor a pin. Its zone is then only what its attendees share, and one that
  // it was sent in comes first.
  bool may_keep_its_clock = false;
  std::uint8_t weekdays_in_the_plans_zone = 0;  // Of such a `daily` row.

  bool is_outside_the_plan() const { return !lapsed_at.empty() || waits_for; }
  Span span_at(Slot start) const { return {start, start + length, location}; }
  int required() const { return static_cast<int>(std::ranges::count(attendees, false, &Attendee::optional)); }
  // How many must come, the chosen included.
  int headcount() const { return std::accumulate(seats.begin(), seats.end(), required()); }
  bool operator==(const Meeting&) const = default;
};

// A `Problem` together with all that names and explains it: titles, addresses, hours and the previous schedule. It is
// the JSON format of docs/formats.md, and what `run_job` takes and gives. No agent and no solver sees one.
struct Instance {
  Calendar calendar;
  IdVector<PersonId, Person> people;
  IdVector<MeetingId, Meeting> meetings;
  IdVector<RoomId, Room> rooms;
  IdVector<LocationId, std::string> locations{""};
  Travel travel;
  PlanFacts plan;
  std::string strategy;                   // For when the user names none.
  std::vector<std::string> spreadsheets;  // The files that a plan's lists came from.
  std::optional<Previous> previous;       // The schedule to keep to, when re-planning.
  std::optional<double> move_cost;        // The welfare that a move from there must gain, if the user set it.
  std::optional<double> default_bonus;    // For each required attendee of a meeting that states no bonus.
  IdVector<OrderId, Order> orders;
  PlanKeys plan_keys;  // Those at the top of the plan.
  std::string mail_server;
  bool fetches_on_hosts = false;          // Calendars on the network are left to their owners' hosts.
  IdVector<MeetingId, Bonuses> steering;  // If not empty, these stand in for the bonuses that pins and re-planning add.
  // A re-plan may move the meetings with `moves: freely` for a gain, and `move_cost` is only for those.
  bool tidies = false;
  bool tells_of_problems = false;  // By mail, to the organizer.
  std::vector<Trouble> troubles;

  Utility bonus_of(const Meeting& meeting) const {
    return meeting.bonus.value_or(to_utility(default_bonus.value_or(0)) * meeting.required());
  }
  // The invitations of the previous schedule.
  std::span<const Invite> sent() const { return previous ? previous->invites : std::span<const Invite>(); }

  bool has_series() const {
    return std::ranges::any_of(meetings, [](const Meeting& meeting) { return meeting.series.has_value(); });
  }
  bool has_wishes() const {
    return std::ranges::any_of(
        people, [](const Person& person) { return person.days.has_wishes() || person.days.comfort.chosen > 0; });
  }
  bool operator==(const Instance&) const = default;
};

// Those of the meeting's own dates that lie within the plan's.
inline Interval dates_of(const Instance& instance, const Meeting& meeting) {
  return meeting.within.value_or(instance.plan.period(instance.calendar));
}

// Someone of another office joins from there.
inline bool takes_a_seat(const Person& person, const Room& room) {
  return room.office.empty() || person.office.empty() || person.office == room.office;
}
// How many people may come to the meeting if it has that room, whoever they are.
int places_in(const Instance& instance, const Meeting& meeting, RoomId room);

// The calendar on a person's own clock.
Calendar calendar_for(const Person& person, const Calendar& calendar);

// What the instance's people, rooms and meetings admit and prefer. Each meeting has only its own bonus: see
// compile/steering.hpp for those that steer a negotiation.
Problem problem_of(const Instance& instance);

inline Slot first_open_slot(const Instance& instance) { return instance.plan.first_open_slot(instance.calendar); }
inline Slot first_open_slot(const Instance& instance, const Meeting& meeting) {
  return instance.plan.first_open_slot(instance.calendar, meeting.notice);
}

// False if they have left, or start only after the plan's dates.
bool is_in_the_team(const Instance& instance, const Person& person);

// Sets the `after` of each meeting that has none, from the instance's orders.
void name_earlier_meetings(Instance& instance);

}  // namespace almanac
