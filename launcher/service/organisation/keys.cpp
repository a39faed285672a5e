#include "launcher/service/organisation/keys.hpp"

#include "common/support/lists.hpp"

namespace almanac::service {
namespace {
namespace tables {

using enum Key::Shape;
using enum Key::Setter;

constexpr bool kPublic = true;
constexpr bool kOfTheService = false;

std::vector<Key> with_habits(std::vector<Key> keys, Key::Setter setter, bool is_public) {
  const std::vector<Key> habits{{"hours", value, "When meetings may take place: `Mon-Fri 09:00-17:00`."},
                                {"prefers", value, "Hours that are liked more."},
                                {"avoids", value, "Hours that are liked less."},
                                {"away", value, "Days off: `2027-03-22 to 2027-03-26`."},
                                {"max_per_day", value, "The most time in meetings on one day."},
                                {"max_per_week", value, "The most time in meetings in one week."},
                                {"max_run", value, "The longest time in meetings without a break."},
                                {"buffer", value, "The least time between two meetings."},
                                {"break_after", value, "The wish for a break after so long."},
                                {"lunch", value, "The wish for lunch: `45m in 12:00-14:00`, or `off`."},
                                {"focus", value, "The wish for free stretches of this length."},
                                {"visitor", flag, "Whether their meetings are kept close together."},
                                {"comfort", flag, "Whether wishes and default likings count."}};
  keys.push_back({"zone", text, "An IANA or Windows time zone.", setter, kPublic});
  for (const Key& habit : habits) keys.push_back({habit.name, habit.shape, habit.description, setter, is_public});
  return keys;
}

const Key kDeliver{"deliver", text, "How meetings are delivered: `file`, `caldav`, `mail` or `summary`."};
const Key kNotify{"notify", text, "Which changes are mailed: `never`, `urgent` or `always`."};
const Key kCalendar{"calendar", names,
                    "The addresses of calendars. An administrator sees only the hosts of other people's."};
const Key kCalendarPassword{"calendar_password",
                            secret,
                            "For the login before the @ of each new address in `calendar`, or of all if none is new.",
                            editor,
                            false,
                            kOfTheService};

std::vector<Key> settings_keys() {
  return with_habits(
      {{"id", text, "Keeps this organisation's invitations apart from others'. It cannot be changed."},
       {"name", text, "The organisation's name.", editor, kPublic},
       {"from", text, "The first day that is planned: `today`.", editor, kPublic},
       {"to", text, "The last day that is planned: `+4 weeks`.", editor, kPublic},
       {"slot", value, "Meetings start on this grid.", editor, kPublic},
       {"notice", value, "How long from now nothing is added or moved.", editor, kPublic},
       {"quorum", value, "For the meetings that state none.", editor, kPublic},
       {"moves", text, "For the meetings that do not say.", editor, kPublic},
       {"follow_edits", flag, "Whether what people drag or delete in their own calendars is followed.", editor,
        kPublic},
       {"travel", trips, "The time between any two locations, or a list of trips with `from`, `to` and `time`.", editor,
        kPublic},
       {"date_order", text, "`day-first` or `month-first`.", editor, kPublic},
       {"organizer", object, "The `name` and `email` that invitations and mail come from.", editor, kPublic},
       {"mail", text, "The server that sends mail: `smtps://login@mail.example.org`."},
       {"mail_password", secret, "For the login in `mail`.", editor, false, kOfTheService},
       {"strategy", text, "It is kept for an export. The service always negotiates by `market`."},
       {"tidy", flag, "Whether meetings with `moves: freely` are moved to better times each night.", editor, kPublic,
        kOfTheService},
       {"read_every", value, "How often each calendar is read: from 1m to 24h, and 5m by default.", editor, kPublic,
        kOfTheService},
       {"allowed_hosts", names, "As `host` or `host:port`: private hosts that members' calendars may be on.", editor,
        false, kOfTheService},
       kDeliver,
       kNotify},
      editor, kPublic);
}

std::vector<Key> person_keys() {
  return with_habits(
      {{"id", text, "It may be chosen when the person is added, and never changes.", administrator, kPublic},
       {"name", text, "No two people or groups have the same.", person_or_administrator, kPublic},
       {"email", text, "For signing in, and for mail.", administrator, kPublic},
       {"role", text, "`member` or `administrator`.", administrator, kPublic, kOfTheService},
       {"office", text, "The name of an office.", administrator, kPublic},
       {"starts", text, "Their first day.", administrator},
       {"leaves", text, "Their last day. After it they cannot sign in.", administrator},
       {"keeps_room", flag, "Whether they stay in one room all day.", administrator},
       {"assistants", names, "The people who may see and do what they may.", person_alone, false, kOfTheService},
       kCalendar,
       kCalendarPassword,
       kDeliver,
       kNotify},
      person_or_assistant, /*is_public=*/false);
}

std::vector<Key> meeting_keys() {
  return {
      {"id", text, "It may be chosen when the meeting is asked for, and never changes."},
      {"title", text, "What people see in their calendars."},
      {"length", value, "`90`, `1h30` or `1.5h`."},
      {"attendees", names, "Names, addresses, ids or groups. Replies have names."},
      {"optional", names, "Those who come if they can."},
      {"essential", names, "The attendees without whom it never goes ahead."},
      {"choose", names, "Some people of a pool: `2 of Ana, Raj, Mei`."},
      {"owner", text, "By default the caller. An assistant names the person for whom they ask."},
      {"private", flag, "Hides it from administrators who are not in it.", editor, false, kOfTheService},
      {"priority", text, "`low`, `normal` or `high`. An administrator may give `must`."},
      {"quorum", value, "`all`, `most` or a number."},
      {"earliest", text, "A date, perhaps with a time. `today`, `tomorrow` or a weekday is turned into its date."},
      {"latest", text, "As `earliest`."},
      {"pinned", text, "The one time at which it may start. Only an administrator pins over other people's meetings."},
      {"hours", value, "When it may take place: `Tue-Thu 10:00-12:00`."},
      {"prefers", value, "When it had better take place."},
      {"avoids", value, "When it had better not."},
      {"zone", text, "Of its dates and hours, in place of the organisation's."},
      {"notice", value, "In place of the organisation's."},
      {"moves", text, "`never`, `if needed` or `freely`."},
      {"repeat", value, "`daily`, `weekly`, `every 2 weeks`, `monthly`, `last Friday`, or days such as `Mon, Thu`."},
      {"except", object,
       "By a date of a series: `skip`, or its new date and time. A PATCH changes only the dates that it names."},
      {"if_missed", text, "`move` or `skip`."},
      {"after", names, "The meetings that it follows, by id or title. Replies have ids."},
      {"min_gap", value, "The least time after those."},
      {"max_gap", value, "The most time after those."},
      {"different_from", names, "Nobody is chosen both for this and for one of those meetings."},
      {"with_chosen_of", names, "Whoever is chosen for those meetings attends this one."},
      {"take_turns", flag, "Whether the people of its pools alternate."},
      {"in_person", flag, "Whether people are chosen only in the office of its room."},
      {"rooms", value, "The rooms that would do, `any` or `each office`."},
      {"needs", names, "Features that its room must have."},
      {"location", text, "Where it is, for travel."},
      {"notes", long_text, "Sent to everyone who comes."},
      {"link", text, "The address of a call."}};
}

std::span<const Key> keys_for(EntityKind kind) {
  static const Key name{"name", text, "No two have the same.", editor, kPublic};
  static const std::array<std::vector<Key>, kEntityKindNames.size()> all{
      settings_keys(),
      with_habits(
          {name, {"holidays", names, "The addresses of calendars whose events are days off."}, kDeliver, kNotify},
          editor, kPublic),
      person_keys(),
      {name, {"members", names, "People and other groups.", editor, kPublic}},
      {name,
       {"capacity", value, "How many people it seats.", editor, kPublic},
       {"office", text, "The name of an office.", editor, kPublic},
       {"features", names, "What meetings may ask for under `needs`.", editor, kPublic},
       {"zone", text, "Of its hours.", editor, kPublic},
       {"hours", value, "When it is open.", editor, kPublic},
       {"away", value, "Days on which it is closed.", editor, kPublic},
       {"buffer", value, "The least time between two bookings.", editor, kPublic},
       {"email", text, "For `deliver: mail`."},
       kCalendar,
       kCalendarPassword,
       kDeliver},
      {},
      meeting_keys()};
  return all.at(static_cast<std::size_t>(kind));
}

}  // namespace tables
}  // namespace

std::span<const Key> keys_of(EntityKind kind) { return tables::keys_for(kind); }

const Key* key_named(EntityKind kind, std::string_view name) {
  const std::span<const Key> keys = keys_of(kind);
  const auto found = std::ranges::find(keys, name, &Key::name);
  return found == keys.end() ? nullptr : &*found;
}

bool is_only_shown(std::string_view name) {
  constexpr std::array kShown{
      "id",      "state", "occurrences",     "reason",           "skipped", "held_back", "move_requests",
      "assists", "feed",  "calendar_status", "delivery_failure", "minutes", "declined"};
  return is_in(name, kShown);
}

}  // namespace almanac::service
