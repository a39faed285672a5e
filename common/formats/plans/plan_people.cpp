#include "common/formats/plans/plan_people.hpp"

#include "common/formats/plans/member_reader.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/support/addresses.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

const SheetKind kPeople{"People",
                        {"name", "email", "zone", "hours", "calendar", "prefers", "avoids", "away", "max_per_day",
                         "buffer", "break_after", "lunch", "focus", "visitor", "comfort", "deliver"},
                        1,
                        {{"person", "name"},
                         {"full_name", "name"},
                         {"e_mail", "email"},
                         {"email_address", "email"},
                         {"e_mail_address", "email"},
                         {"time_zone", "zone"},
                         {"timezone", "zone"},
                         {"working_hours", "hours"},
                         {"tz", "zone"},
                         {"calendar_file", "calendar"},
                         {"ics", "calendar"},
                         {"calendars", "calendar"}},
                        {"deliver"},
                        {},
                        true};
const SheetKind kRooms{"Rooms",
                       {"name", "capacity", "id", "email", "zone", "calendar", "hours", "away", "deliver"},
                       2,
                       {{"room", "name"},
                        {"seats", "capacity"},
                        {"calendar_file", "calendar"},
                        {"e_mail", "email"},
                        {"time_zone", "zone"},
                        {"timezone", "zone"},
                        {"calendars", "calendar"}},
                       {"deliver"}};

class OwnerReader {
 public:
  OwnerReader(const Field& root, PlanContext& context, Plan& plan)
      : context_(context), plan_(plan), reader_(context), members_(root, context) {
    plan.instance.plan_keys = plan_keys_in(root);
  }

  void read_person(const Field& entry) {
    const bool bare = entry.kind == Field::Kind::text;  // Just a name.
    if (!bare && !entry.allow_keys(kPeople.columns)) return;
    const Field* name = bare ? &entry : entry.require("name");
    const Field* email = entry.find("email");
    Person person{.id = text_of(name), .email = address_of(email)};
    if (!person.id.empty()) context_.people.add(*name, plan_.members.size());
    if (!person.email.empty())
      context_.people.add(
          {email->problems, email->place, email->key, Field::Kind::text, person.email, {}, email->heading},
          plan_.members.size());
    plan_.members.push_back(members_.read(entry));
    person.plan_keys = plan_keys_in(entry);
    person.later_days_off = later_days_off(plan_.members.back());
    person.is_visitor = plan_.members.back().days.visitor;
    if (const std::string& zone = plan_.members.back().zone.name(); zone != context_.zone.name()) person.zone = zone;
    person.calendar_file = calendar_file(entry, plan_.members.back().zone, person.email);
    person.delivery = delivery_for(entry, person.calendar_file, person.email);
    plan_.instance.people.push_back(std::move(person));
  }

  void read_room(const Field& entry) {
    if (!entry.allow_keys(kRooms.columns)) return;
    const Field* name = entry.find("id") != nullptr ? entry.find("id") : entry.require("name");
    const Field* capacity = entry.require("capacity");
    Room room{text_of(name),
              capacity == nullptr ? 0 : capacity->integer(1, static_cast<int>(limits::kListItems)).value_or(0)};
    if (!room.id.empty()) context_.rooms.add(*name, plan_.instance.rooms.size());
    if (!room.id.empty() && context_.people.has(room.id))
      name->complain("a person has this name too, and each gets a file by it. Tell them apart.");
    const Zone zone = zone_of(entry.find("zone")).value_or(context_.zone);
    room.calendar_file = calendar_file(entry, zone, text_of(entry.find("email")));
    room.delivery = delivery_for(entry, room.calendar_file, text_of(entry.find("email")));
    if (room.delivery != Delivery::file) room.email = address_of(entry.find("email"));
    if (entry.find("hours") != nullptr || entry.find("away") != nullptr) {
      Hours hours =
          entry.find("hours") != nullptr ? reader_.read(entry.find("hours"), true) : Hours{parse_hours("daily")};
      reader_.add_days_off(entry.find("away"), hours.away);
      plan_.openings[RoomId(plan_.instance.rooms.size())] = {zone, std::move(hours)};
    }
    plan_.instance.rooms.push_back(std::move(room));
  }

 private:
  std::vector<Interval> later_days_off(const Plan::Member& member) const {
    std::vector<Interval> later;
    for (const Interval& days : member.hours.away) {
      const Interval time{member.zone.to_utc(days.begins), member.zone.to_utc(days.ends)};
      if (context_.end_rolls && context_.window && time.ends > context_.window->ends) later.push_back(time);
    }
    return later;
  }

  Delivery delivery_for(const Field& entry, const std::optional<CalendarFile>& calendar,
                        const std::string& email) const {
    const Field* field = entry.find("deliver");
    const auto way =
        static_cast<Delivery>(word_among(field, {kDeliveryNames.begin(), kDeliveryNames.end()}).value_or(0));
    if (way == Delivery::caldav && (!calendar || calendar->addresses.empty()))
      field->complain("there is no calendar to deliver into. Give `calendar` the address of a CalDAV calendar.");
    if (way == Delivery::mail && email.empty()) field->complain("there is no address to send mail to. Add `email`.");
    if (way == Delivery::mail && (plan_.instance.mail_server.empty() || plan_.instance.plan.organizer.email.empty()))
      field->complain("mail needs a sender and a server. Add `organizer` and `mail` at the top of the plan.");
    if (way == Delivery::mail && !email.empty() && equal_ignoring_case(email, plan_.instance.plan.organizer.email))
      field->problems->notice(field->place,
                              fmt::format("{} is also the `organizer`'s address, and Outlook makes no event of an "
                                          "invitation from oneself. Give the organizer an address of its own.",
                                          in_quotes(email)));
    return way;
  }

  // An address may hold commas and semicolons itself, so only one with a space or another address after it separates.
  void add_addresses(const Field& cell, CalendarFile& calendar) const {
    const auto ends_an_item = [&](std::size_t at) {
      const std::string_view rest = std::string_view(cell.text).substr(at);
      if (rest.empty() || rest.front() == '\n') return true;
      if (std::string_view(",; ").find(rest.front()) == std::string_view::npos) return false;
      return is_address(rest.substr(1, sizeof "webcals://")) ||
             (rest.front() != ' ' && rest.substr(1).starts_with(' '));
    };
    for (std::size_t first = 0, end = 0; end <= cell.text.size(); ++end) {
      if (!ends_an_item(end)) continue;
      const std::size_t begin = std::exchange(first, end + 1);
      const std::string item(trimmed(std::string_view(cell.text).substr(begin, end - begin)));
      if (item.find("://") == std::string::npos) {
        if (!item.empty()) add_paths(item, calendar.paths);
      } else if (const std::optional<std::string> fault = fault_in_web_address(item)) {
        cell.complain(*fault);
      } else {
        calendar.addresses.push_back(item);
      }
    }
  }

  // A cell of a spreadsheet lists several files with separators, but a file's own name may have those too.
  void add_paths(const std::string& text, std::vector<std::string>& paths) const {
    if (std::error_code missing; exists(context_.folder / text, missing))
      return paths.push_back(context_.folder / text);
    const std::size_t separator = text.find_first_of(text.find_first_of(";\n") == std::string::npos ? "," : ";\n");
    const bool is_list =
        separator != std::string::npos && (text[separator] != ',' || Path(text.substr(0, separator)).has_extension());
    if (!is_list) return paths.push_back(context_.folder / text);
    for (const std::string& part : split(text, text[separator])) {
      if (!trimmed(part).empty()) add_paths(std::string(trimmed(part)), paths);
    }
  }

  std::optional<CalendarFile> calendar_file(const Field& entry, const Zone& zone, const std::string& address) const {
    const Field* files = entry.find("calendar");
    if (files == nullptr) return std::nullopt;
    CalendarFile calendar{{}, zone.name(), address, files->place};
    std::vector<std::string>& paths = calendar.paths;
    for (const Field* file : files->items()) {
      if (!file->scalar()) continue;
      file->text.find("://") == std::string::npos ? add_paths(file->text, paths) : add_addresses(*file, calendar);
    }
    std::ranges::sort(paths);
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    return paths.empty() && calendar.addresses.empty() ? std::nullopt : std::optional(calendar);
  }

  PlanContext& context_;
  Plan& plan_;
  HoursReader reader_;
  MemberReader members_;
};

}  // namespace

void read_people_and_rooms(const Field& root, PlanContext& context, Plan& plan) {
  OwnerReader reader(root, context, plan);
  for (const Field* entry : context.entries(root.require("people"), kPeople, plan.instance)) reader.read_person(*entry);
  for (const Field* entry : context.entries(root.find("rooms"), kRooms, plan.instance)) reader.read_room(*entry);
}

}  // namespace almanac
