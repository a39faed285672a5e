#include "common/formats/plans/plan_parts.hpp"

#include "common/compile/layout/holding_back.hpp"
#include "common/formats/plans/member_reader.hpp"
#include "common/formats/plans/plan_offices.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/support/addresses.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

const SheetKind kPeople{
    "People",
    {"name",        "email",  "zone",        "hours",  "calendar", "prefers",      "avoids",  "away",
     "max_per_day", "buffer", "break_after", "lunch",  "focus",    "visitor",      "comfort", "deliver",
     "id",          "notify", "starts",      "leaves", "office",   "max_per_week", "max_run", "keeps_room"},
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
    {"deliver", "id", "notify", "starts", "leaves", "office", "max_per_week", "max_run", "keeps_room"},
    {},
    true};
const SheetKind kRooms{
    "Rooms",
    {"name", "capacity", "id", "email", "zone", "calendar", "hours", "away", "deliver", "office", "features", "buffer"},
    2,
    {{"room", "name"},
     {"seats", "capacity"},
     {"calendar_file", "calendar"},
     {"e_mail", "email"},
     {"time_zone", "zone"},
     {"timezone", "zone"},
     {"calendars", "calendar"}},
    {"deliver", "office", "features", "buffer"}};

class OwnerReader {
 public:
  OwnerReader(const Field& root, PlanContext& context, Plan& plan)
      : context_(context),
        plan_(plan),
        reader_(context),
        members_(root, context, plan.team),
        offices_(read_offices(root.find("offices"), members_, context, plan.team)),
        usual_delivery_(read_delivery(root.find("deliver")).value_or(Delivery::file)) {}

  void read_person(const Field& entry) {
    const bool bare = entry.kind == Field::Kind::text;  // Just a name.
    const std::size_t before = entry.problems->count();
    if (!bare && !entry.allow_keys(kPeople.columns)) return;
    const std::string name = text_of(bare ? &entry : entry.require("name"));
    const std::string email = address_of(entry.find("email"));
    Team::Person& person = plan_.team.people.emplace_back(members_.read(entry, office_of(entry)));
    const OfficeEntry& office = offices_[folded(person.office)];
    context_.people.add(person.name = name);
    context_.people.add(person.email = email);
    person.id = read_id(entry.find("id"));
    person.calendars = calendars_of(entry);
    person.delivery = delivery_for(person, entry, office.delivery.value_or(usual_delivery_));
    person.notify = read_notify(entry.find("notify"));
    person.starts = day_of_field(entry.find("starts"));
    person.leaves = day_of_field(entry.find("leaves"));
    person.keeps_room = parsed(entry.find("keeps_room"), parse_switch).value_or(false);
    person.held_back = office.held_back;
    if (entry.problems->confine(before) || entry.is_faulty) person.held_back = entry_has_a_mistake(name);
    plan_.keys_of_people.push_back(office.under(plan_keys_in(entry)));
    context_.lists["people"].push_back(&entry);
  }

  void read_room(const Field& entry) {
    const std::size_t before = entry.problems->count();
    if (!entry.allow_keys(kRooms.columns)) return;
    Team::Room& room = plan_.team.rooms.emplace_back();
    context_.rooms.add(room.name = text_of(entry.find("id") != nullptr ? entry.find("id") : entry.require("name")));
    const Field* capacity = entry.require("capacity");
    room.capacity = capacity == nullptr ? 1 : capacity->integer(1, static_cast<int>(limits::kListItems)).value_or(1);
    room.zone = zone_of(entry.find("zone"));
    room.calendars = calendars_of(entry);
    room.delivery = read_delivery(entry.find("deliver")).value_or(Delivery::file);
    room.office = office_of(entry);
    room.buffer = parsed(entry.find("buffer"), parse_length_or_off).value_or(0);
    room.features = NameSplitter().names_in(entry.find("features"));
    for (const std::string& feature : room.features) context_.features.add(feature);
    room.email = room.delivery == Delivery::file ? text_of(entry.find("email")) : address_of(entry.find("email"));
    if (entry.find("hours") != nullptr || entry.find("away") != nullptr) {
      room.hours =
          entry.find("hours") != nullptr ? reader_.read(entry.find("hours"), true) : Hours{parse_hours("daily")};
      reader_.add_days_off(entry.find("away"), room.hours->away);
    }
    if (entry.problems->confine(before) || entry.is_faulty) room.held_back = entry_has_a_mistake(room.name);
    context_.lists["rooms"].push_back(&entry);
  }

 private:
  // Earlier releases passed over such a column, so a sheet in which it tells nobody apart must still open.
  std::string read_id(const Field* field) {
    std::string id = text_of(field);
    if (id.empty() || field->heading.empty() || ids_.insert(id).second) return id;
    field->problems->notice(field->place,
                            fmt::format("the id {} is also someone else's, and is not read here.", in_quotes(id)));
    return "";
  }

  // A `usual` way of delivery is for those whom it can reach.
  static Delivery delivery_for(const Team::Person& person, const Field& entry, Delivery usual) {
    if (const Field* own = entry.find("deliver")) return read_delivery(own).value_or(Delivery::file);
    if (usual == Delivery::file ||
        (usual == Delivery::caldav ? !person.calendars.addresses.empty() : !person.email.empty()))
      return usual;
    entry.problems->notice(entry.place,
                           fmt::format("nothing is delivered to {}, who has no {}.", in_quotes(person.name),
                                       usual == Delivery::caldav ? "CalDAV `calendar`" : "`email`"));
    return Delivery::file;
  }

  // Earlier releases passed over such a column, so it counts only in a plan that has offices.
  std::string office_of(const Field& entry) {
    const Field* field = entry.find("office");
    if (field == nullptr || field->heading.empty() || !plan_.team.offices.empty()) return text_of(field);
    if (!std::exchange(has_skipped_offices_, true))
      field->problems->notice(field->place, "the plan has no `offices`, so this column of offices is skipped.");
    return "";
  }

  std::optional<Seconds> day_of_field(const Field* field) const {
    return parsed(field, [&](const std::string& text) {
      return floor_to(parse_moment(text, context_.date_order).wall_clock, kDay);
    });
  }

  // An address may hold commas and semicolons itself, so only one with a space or another address after it separates.
  void add_addresses(const Field& cell, Team::Calendars& calendar) const {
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

  Team::Calendars calendars_of(const Field& entry) const {
    const Field* files = entry.find("calendar");
    if (files == nullptr) return {};
    Team::Calendars calendar{.source = files->place};
    std::vector<std::string>& paths = calendar.paths;
    for (const Field* file : files->items()) {
      if (!file->scalar()) continue;
      file->text.find("://") == std::string::npos ? add_paths(file->text, paths) : add_addresses(*file, calendar);
    }
    std::ranges::sort(paths);
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    return calendar;
  }

  PlanContext& context_;
  Plan& plan_;
  HoursReader reader_;
  MemberReader members_;
  std::map<std::string, OfficeEntry> offices_;
  Delivery usual_delivery_;
  bool has_skipped_offices_ = false;
  std::set<std::string> ids_;
};

}  // namespace

const SheetKind& sheet_of_people() { return kPeople; }

std::optional<Delivery> read_delivery(const Field* field) {
  const std::optional<std::size_t> way = word_among(field, {kDeliveryNames.begin(), kDeliveryNames.end()});
  return way ? std::optional(static_cast<Delivery>(*way)) : std::nullopt;
}

std::optional<Notify> read_notify(const Field* field) {
  const std::optional<std::size_t> word = word_among(field, {kNotifyNames.begin(), kNotifyNames.end()});
  return word ? std::optional(static_cast<Notify>(*word)) : std::nullopt;
}

void read_people_and_rooms(const Field& root, PlanContext& context, Plan& plan) {
  OwnerReader reader(root, context, plan);
  for (const Field* entry : context.entries(root.require("people"), kPeople)) reader.read_person(*entry);
  for (const Field* entry : context.entries(root.find("rooms"), kRooms)) reader.read_room(*entry);
  for (const Team::Person& person : plan.team.people) context.people.add(person.id);
}

}  // namespace almanac
