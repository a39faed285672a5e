#include "common/compile/layout/draft.hpp"
#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// Of a person or a room.
template <class Stated>
void check_delivery(Draft& draft, const Stated& owner, const FieldPath& path) {
  const Team& team = draft.team;
  for (const std::string& address : owner.calendars.addresses) {
    if (const auto fault = fault_in_web_address(address))
      draft.mistakes.add(Wrong::stated, path.at("calendar"), *fault);
  }
  if (owner.delivery == Delivery::caldav && owner.calendars.addresses.empty())
    draft.mistakes.add(Wrong::no_calendar_to_deliver_to, path.at("deliver"));
  if (owner.delivery != Delivery::mail && owner.delivery != Delivery::summary) return;
  if (owner.email.empty()) draft.mistakes.add(Wrong::no_email_to_deliver_to, path.at("deliver"));
  if (team.mail_server.empty() || team.organizer.email.empty())
    draft.mistakes.add(Wrong::no_mail_server, path.at("deliver"));
  if (owner.delivery == Delivery::mail && !owner.email.empty() &&
      equal_ignoring_case(owner.email, team.organizer.email))
    draft.mistakes.add(Wrong::organizer_gets_mail, path.at("deliver"), owner.email);
}

template <class Stated>
std::optional<CalendarFile> calendar_file_of(const Stated& owner, const Team& team, const FieldPath& path) {
  const auto& [paths, addresses, source] = owner.calendars;
  if (paths.empty() && addresses.empty()) return std::nullopt;
  return CalendarFile{paths,       team.zone_of(owner).name(),
                      owner.email, source.empty() ? path.at("calendar").text() : source,
                      false,       addresses};
}

void check_office(Draft& draft, const std::string& office, const FieldPath& path) {
  if (!office.empty()) draft.offices.look_up({office}, path.at("office"), draft.mistakes);
}

void add_offices(Draft& draft) {
  for (std::size_t index = 0; index < draft.team.offices.size(); ++index) {
    const std::string& name = draft.team.offices[index].name;
    const FieldPath path{"offices", index};
    if (name.empty()) draft.mistakes.add(Wrong::missing, path, "name");
    if (!name.empty() && !draft.offices.add(name, index))
      draft.mistakes.add(Wrong::name_taken, path.at("name"), "office", name);
  }
}

void check_email(Draft& draft, const std::string& email, const FieldPath& path) {
  if (!email.empty() && !is_email(email)) draft.mistakes.add(Wrong::not_an_email, path.at("email"), email);
}

// An invitation or a summary already says what has changed, so the plan's `notify` would only say it twice.
void set_notification(Draft& draft, const Team::Person& stated, const FieldPath& path, Person& person) {
  if (stated.email.empty() && stated.notify > Notify::never)
    draft.mistakes.add(Wrong::nobody_to_notify, path.at("notify"));
  if (stated.email.empty()) return;
  const bool gets_mail = stated.delivery == Delivery::mail || stated.delivery == Delivery::summary;
  person.notify = stated.notify.value_or(
      gets_mail ? Notify::never : draft.team.office_named(stated.office).notify.value_or(draft.team.notify));
  person.hears_of_problems = draft.team.notify != Notify::never && stated.notify != Notify::never;
}

void add_person(Draft& draft, const Team::Person& stated, const FieldPath& path) {
  if (stated.name.empty()) draft.mistakes.add(Wrong::missing, path, "name");
  for (const auto& [key, name] : {std::pair("name", stated.name), std::pair("email", stated.email)}) {
    if (!name.empty() && !draft.people.add(name, path.index))
      draft.mistakes.add(Wrong::name_taken, path.at(key), "person", name);
  }
  check_email(draft, stated.email, path);
  check_office(draft, stated.office, path);
  check_delivery(draft, stated, path);
  const PlanDates dates = draft.dates.value_or(PlanDates());
  const Habits& habits = draft.habits.emplace_back(habits_of(draft.team, stated, dates));
  Person person{.id = stated.name,
                .email = stated.email,
                .calendar_file = calendar_file_of(stated, draft.team, path),
                .delivery = stated.delivery,
                .key = stated.id,
                .is_visitor = habits.days.visitor};
  if (habits.zone.name() != draft.team.zone.name()) person.zone = habits.zone.name();
  for (const Interval& days : habits.hours.away) {
    const Interval time{habits.zone.to_utc(days.begins), habits.zone.to_utc(days.ends)};
    if (dates.end_rolls && time.ends > dates.window.ends) person.later_days_off.push_back(time);
  }
  if (stated.starts) person.dates.begins = habits.zone.to_utc(*stated.starts);
  if (stated.leaves) person.dates.ends = habits.zone.to_utc(*stated.leaves + kDay);
  if (person.dates.begins >= person.dates.ends) draft.mistakes.add(Wrong::leaves_before_start, path.at("leaves"));
  set_notification(draft, stated, path, person);
  person.held_back = stated.held_back;
  person.keeps_room = stated.keeps_room;
  person.office = draft.team.office_named(stated.office).name;
  draft.instance.people.push_back(std::move(person));
}

void add_room(Draft& draft, const Team::Room& stated, const FieldPath& path) {
  if (stated.name.empty()) {
    draft.mistakes.add(Wrong::missing, path, "name");
  } else if (!draft.rooms.add(stated.name, path.index)) {
    draft.mistakes.add(Wrong::name_taken, path.at("name"), "room", stated.name);
  } else if (draft.people.has(stated.name)) {
    draft.mistakes.add(Wrong::room_named_as_person, path.at("name"));
  }
  if (stated.capacity < 1) draft.mistakes.add(Wrong::no_seats, path.at("capacity"));
  // A room's address is needed only for delivery.
  const std::string email = stated.delivery == Delivery::file ? "" : stated.email;
  check_email(draft, email, path);
  check_office(draft, stated.office, path);
  for (const std::string& feature : stated.features) {
    if (!draft.features.has(feature)) draft.features.add(feature, draft.features.names().size());
  }
  check_delivery(draft, stated, path);
  draft.instance.rooms.push_back({stated.name,
                                  stated.capacity,
                                  {},
                                  calendar_file_of(stated, draft.team, path),
                                  email,
                                  stated.delivery,
                                  stated.held_back,
                                  {},
                                  draft.team.office_named(stated.office).name});
}

}  // namespace

void lay_out_owners(Draft& draft) {
  const Team& team = draft.team;
  add_offices(draft);
  std::map<std::string, std::string> names_by_id;
  for (const Team::Person& person : team.people) {
    const FieldPath path{"people", draft.habits.size()};
    if (!person.id.empty() && !names_by_id.try_emplace(person.id, person.name).second)
      draft.mistakes.add(Wrong::person_id_taken, path.at("id"), person.id, names_by_id[person.id]);
    add_person(draft, person, path);
  }
  for (const Team::Room& room : team.rooms) add_room(draft, room, {"rooms", draft.instance.rooms.size()});
  draft.people.add_groups(team.groups, draft.mistakes);
  // An id comes last, so that it never takes a name away.
  for (const PersonId id : draft.instance.people.ids()) {
    const std::string& key = draft.instance.people[id].key;
    if (!key.empty() && !draft.people.has(key) && !is_in(key, team.groups, &Team::Group::name))
      draft.people.add(key, id.value);
  }
}

}  // namespace almanac
