#include "common/formats/plans/plan_people.hpp"

#include <set>

#include "common/formats/plans/plan_values.hpp"
#include "common/model/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

const SheetKind kPeople{"People",
                        {"name", "email", "zone", "hours", "calendar", "prefers", "avoids"},
                        1,
                        {{"person", "name"},
                         {"full_name", "name"},
                         {"e_mail", "email"},
                         {"email_address", "email"},
                         {"e_mail_address", "email"},
                         {"time_zone", "zone"},
                         {"timezone", "zone"},
                         {"working_hours", "hours"},
                         {"calendars", "calendar"}}};
const SheetKind kRooms{"Rooms",
                       {"name", "capacity", "id", "email", "zone", "calendar"},
                       2,
                       {{"room", "name"},
                        {"seats", "capacity"},
                        {"e_mail", "email"},
                        {"time_zone", "zone"},
                        {"timezone", "zone"},
                        {"calendars", "calendar"}}};

class OwnerReader {
 public:
  OwnerReader(const Field& root, PlanContext& context, Plan& plan)
      : context_(context),
        plan_(plan),
        hours_(root.find("hours") != nullptr ? hours_of(root.find("hours"), true)
                                             : parse_hours("Mon-Fri 09:00-17:00")) {}

  void read_person(const Field& entry) {
    const bool bare = entry.kind == Field::Kind::text;  // Just a name.
    if (!bare && !entry.allow_keys(kPeople.columns)) return;
    const Field* name = bare ? &entry : entry.require("name");
    const Field* email = entry.find("email");
    Person person{.id = text_of(name), .email = address_of(email)};
    if (!person.id.empty()) context_.people.add(*name, plan_.members.size());
    if (!person.email.empty()) context_.people.add(*email, plan_.members.size());
    const Field* hours = entry.find("hours");
    plan_.members.push_back({zone_of(entry.find("zone")).value_or(context_.zone),
                             hours != nullptr ? hours_of(hours, true) : hours_, hours_of(entry.find("prefers"), false),
                             hours_of(entry.find("avoids"), false)});
    if (const std::string& zone = plan_.members.back().zone.name(); zone != context_.zone.name()) person.zone = zone;
    person.calendar_file = calendar_file(entry, plan_.members.back().zone, person.email);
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
    room.calendar_file =
        calendar_file(entry, zone_of(entry.find("zone")).value_or(context_.zone), text_of(entry.find("email")));
    plan_.instance.rooms.push_back(std::move(room));
  }

 private:
  WeeklyHours hours_of(const Field* field, bool needs_times) {
    std::set<WeeklyRange> ranges;
    for (const Field* item : field == nullptr ? std::vector<const Field*>{} : field->items()) {
      // Parsing is slow, and aliases or a long list of people repeat the same few texts.
      WeeklyHours& known = known_hours_[item->text];
      if (known.empty()) known = parsed(item, parse_hours).value_or(WeeklyHours{});
      ranges.insert(known.begin(), known.end());
      // In [Mon, Wed 9-12], YAML takes the comma for its own.
      if (needs_times && !std::ranges::all_of(known, &WeeklyRange::names_times))
        item->complain(in_quotes(item->text) +
                       " has no times. Write it as Mon 09:00-17:00, in quotes if it holds a comma.");
    }
    return {ranges.begin(), ranges.end()};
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
    std::vector<std::string> paths;
    for (const Field* file : files->items()) {
      if (file->scalar()) add_paths(file->text, paths);
    }
    std::ranges::sort(paths);
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    return paths.empty() ? std::nullopt
                         : std::optional(CalendarFile{std::move(paths), zone.name(), address, files->place});
  }

  PlanContext& context_;
  Plan& plan_;
  std::map<std::string, WeeklyHours> known_hours_;
  WeeklyHours hours_;
};

}  // namespace

void read_people_and_rooms(const Field& root, PlanContext& context, Plan& plan) {
  OwnerReader reader(root, context, plan);
  for (const Field* entry : context.entries(root.require("people"), kPeople, plan.instance)) reader.read_person(*entry);
  for (const Field* entry : context.entries(root.find("rooms"), kRooms, plan.instance)) reader.read_room(*entry);
}

}  // namespace almanac
