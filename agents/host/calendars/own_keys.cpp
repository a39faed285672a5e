#include "agents/host/calendars/own_keys.hpp"

#include "agents/representation/busy_slots.hpp"
#include "common/compile/layout/slot_preferences.hpp"
#include "common/compile/layout/workdays.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/plans/code_pages.hpp"
#include "common/formats/plans/member_reader.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

Field field_of(const google::protobuf::RepeatedPtrField<proto::PlanKeys::Key>& keys, Problems& problems) {
  Field entry{.problems = &problems, .place = "the bundle's plan_keys", .kind = Field::Kind::map};
  for (const proto::PlanKeys::Key& key : keys) {
    Field list{.problems = &problems, .place = entry.place, .key = key.name(), .kind = Field::Kind::list};
    for (const std::string& text : key.texts())
      list.children.push_back({&problems, entry.place, key.name(), Field::Kind::text, text});
    entry.children.push_back(list.children.size() == 1 ? list.children.front() : list);
  }
  return entry;
}

Field with_keys_of(const Field& file, const Field& planned) {
  Field entry = planned;
  for (const std::string& key : member_keys()) {
    const Field* own = file.find(key);
    if (own == nullptr) continue;
    std::erase_if(entry.children, [&](const Field& child) { return child.key == key; });
    Field& added = entry.children.emplace_back(*own);
    if (key != "away" || planned.find(key) == nullptr) continue;
    added = {own->problems, own->place, key, Field::Kind::list};
    for (const Field* list : {own, planned.find(key)}) {
      for (const Field* item : list->items()) added.children.push_back(*item);
    }
  }
  return entry;
}

proto::OwnerShare& person_meant(const Field& file, const std::string& typed, proto::NodeConfig& config) {
  const std::string name = typed.empty() ? text_of(file.find("name")) : typed;
  std::vector<proto::OwnerShare*> people;
  std::vector<std::string> names;
  for (proto::OwnerShare& owner : *config.mutable_owners()) {
    if (!owner.has_plan_keys()) continue;
    if (folded(owner.id()) == folded(name)) return owner;
    people.push_back(&owner);
    names.push_back(in_quotes(owner.id()));
  }
  if (people.empty())
    throw InputError(
        "{}: this bundle has no person of a plan, or an earlier almanac wrote it. Give a JSON file, or ask for a new "
        "bundle.",
        file.place);
  if (name.empty() && people.size() == 1) return *people.front();
  throw InputError("{}: {} Set `name` to {}{}.", file.find("name") == nullptr ? file.place : file.find("name")->place,
                   name.empty() ? "whose file is this?" : in_quotes(name) + " is not on this host.",
                   names.size() > 1 ? "one of " : "", listed(names));
}

// A start that the plan's keys allow, and the bundle lacks, was closed for another reason: a decline, an order, or a
// meeting that has begun. It stays closed.
void offer_anew(proto::OwnerShare& owner, const proto::NodeConfig& config, const SlotPreferences& planned,
                const SlotPreferences& own) {
  for (proto::OwnerShare::Invitation& invitation : *owner.mutable_invitations()) {
    const auto known = std::ranges::find(config.meetings(), invitation.event(), &proto::KnownMeeting::event);
    const MeetingDescription meeting = description_of(invitation.id(), known->facts());
    if (known->facts().has_begun() || !meeting.priority) continue;
    std::vector<Offer> offers;
    for (const Slot start : slots_in(invitation.window())) {
      const bool is_closed =
          planned.of(start, meeting.length) > 0 && !std::ranges::binary_search(invitation.starts(), start);
      if (const std::optional<Offer> offer = own.offer_for(meeting, start); offer && !is_closed)
        offers.push_back(*offer);
    }
    set_offers(invitation, offers);
  }
}

void set_days(proto::OwnerShare& owner, const Habits& habits, const Calendar& calendar) {
  WorkingDays days = working_days_of(habits, calendar);
  days.begun = days_of(owner).begun;
  days.week_so_far = owner.days().week_so_far();
  days.comfort.chosen_before = owner.days().chosen_before();
  if (is_in(proto::MEMBER, owner.invitations(), &proto::OwnerShare::Invitation::role))
    days.comfort.chosen = weight_of_chosen_time(habits, calendar);
  *owner.mutable_days() = to_message(days);
}

void set_zone(proto::OwnerShare& owner, const Zone& zone, Calendar calendar) {
  calendar.dates = zone.dates_from(calendar.utc(0), calendar);
  *owner.mutable_own_dates() = to_message(calendar).dates();
  if (owner.has_calendar_file()) owner.mutable_calendar_file()->set_zone(zone.name());
}

void set_calendars(proto::CalendarFile& calendar, const Field& list, const Path& folder) {
  calendar.clear_path();
  calendar.clear_more_paths();
  for (const Field* item : list.items()) {
    if (!item->scalar()) continue;
    const std::string source = is_address(item->text) ? item->text : absolute(folder / item->text).string();
    calendar.path().empty() ? calendar.set_path(source) : calendar.add_more_paths(source);
  }
}

}  // namespace

bool is_own_keys_name(const std::string& path) {
  return path.find("://") == std::string::npos &&
         (lower_case(path).ends_with(".yaml") || lower_case(path).ends_with(".yml"));
}

proto::CalendarFile& calendar_file_of(proto::OwnerShare& owner, const proto::NodeConfig& config) {
  if (owner.has_calendar_file()) return *owner.mutable_calendar_file();
  proto::CalendarFile& file = *owner.mutable_calendar_file();
  file.set_zone(own_calendar_of(owner, config).dates->zone);
  const auto contact = std::ranges::find(config.contacts(), owner.address(), &proto::Contact::address);
  if (contact != config.contacts().end()) file.set_address(contact->email());
  return file;
}

proto::OwnerShare& read_own_keys(const Path& path, const std::string& name, proto::NodeConfig& config,
                                 OwnDeliveries& deliveries, const NoticeSink& notice) {
  Problems problems(notice);
  const Field file = parse_yaml(decode_any_text(shown(path), read_file(path, kLargestYamlFile), problems), problems);
  std::vector<std::string> keys{"version", "name", "email", "calendar", "deliver", "notify", "mail", "date_order"};
  std::ranges::copy(member_keys(), std::back_inserter(keys));
  if (!file.allow_keys(keys)) problems.throw_if_any();
  if (const Field* version = file.find("version"); version != nullptr && version->text != "1")
    throw InputError("{}: this almanac reads a person's files of version 1. Upgrade almanac.", version->place);
  proto::OwnerShare& owner = person_meant(file, name, config);

  const Calendar calendar = calendar_of(config);
  Problems of_the_plan;  // Its notices were for the organiser.
  const Field top = field_of(owner.plan_keys().usual(), of_the_plan);
  const Field planned = field_of(owner.plan_keys().own(), of_the_plan);
  PlanContext context{.zone = zone_of(top.find("zone")).value_or(Zone()),
                      .dates = PlanDates{.window = plan_of(config).period(calendar)},
                      .date_order = date_order_of(top.find("date_order"))};
  Team team{.zone = context.zone};
  const Habits as_planned = habits_of(team, MemberReader(top, context, team).read(planned), *context.dates);
  MemberReader reader(top, context, team);
  if (file.find("date_order") != nullptr) context.date_order = date_order_of(file.find("date_order"));
  const Habits member = habits_of(team, reader.read(with_keys_of(file, planned)), *context.dates);
  const std::string email = address_of(file.find("email"));
  if (const Field* list = file.find("calendar"))
    set_calendars(calendar_file_of(owner, config), *list, path.parent_path());
  if (file.find("zone") != nullptr) set_zone(owner, member.zone, calendar);
  deliveries.read(file, owner, email, config);
  problems.throw_if_any();
  of_the_plan.throw_if_any();

  if (!email.empty() && owner.has_calendar_file()) owner.mutable_calendar_file()->set_address(email);
  offer_anew(owner, config, SlotPreferences(as_planned, calendar), SlotPreferences(member, calendar));
  set_days(owner, member, calendar);
  set_busy_slots(owner, calendar, {owner.busy().begin(), owner.busy().end()});
  return owner;
}

}  // namespace almanac
