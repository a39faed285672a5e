#include "launcher/service/admin/plan_entities.hpp"

#include "common/formats/plans/code_pages.hpp"
#include "common/formats/plans/plan_parts.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "launcher/connectors/fetch.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/service/organisation/keys.hpp"
#include "launcher/service/organisation/meeting_row.hpp"
#include "launcher/service/organisation/plan_fields.hpp"
#include "launcher/service/work/holidays.hpp"

namespace almanac::service {
namespace {

Json value_for(const Key& key, const Field& field) {
  if (key.shape == Key::Shape::names && field.kind == Field::Kind::text) return Json::array({field.text});
  if (key.shape != Key::Shape::flag) return json_of(field);
  try {
    return parse_switch(field.text);
  } catch (const Misspelling&) {  // The reader of a sheet has passed over it.
    return {};
  }
}

Entity entity_from(EntityKind kind, const Field& entry, const std::string& id) {
  Entity entity{.id = id};
  for (const Key& key : keys_of(kind)) {
    const Field* field = key.is_of_a_plan && key.name != "id" ? entry.find(key.name) : nullptr;
    if (const Json value = field == nullptr ? Json() : value_for(key, *field); !value.is_null())
      entity.keys[key.name] = value;
  }
  return entity;
}

// What a sheet's reader has passed over, a plan's would refuse. So the reader's result says which keys count.
void keep_only_if(Json& keys, std::initializer_list<std::pair<const char*, bool>> counts) {
  for (const auto& [key, is_read] : counts) {
    if (!is_read) keys.erase(key);
  }
}

template <class Owner>
Entity owner_from(EntityKind kind, const Field& entry, const Owner& owner, const std::string& id) {
  Entity entity = entity_from(kind, entry, id);
  entity.keys.update({{"name", owner.name}, {"email", owner.email}});
  std::vector<std::string> calendars = owner.calendars.paths;
  calendars.insert(calendars.end(), owner.calendars.addresses.begin(), owner.calendars.addresses.end());
  set_texts(entity.keys, "calendar", calendars);
  keep_only_if(entity.keys, {{"email", !owner.email.empty()}, {"office", !owner.office.empty()}});
  return entity;
}

// Dates are written out, since a sheet's other rows may have said whether the day or the month comes first.
Entity meeting_from(const Field& entry, const Team::Request& request) {
  Entity entity = entity_from(EntityKind::meeting, entry, request.id);
  Json& keys = entity.keys;
  write_names(request, keys);
  for (const auto& [key, moment] : {std::pair("earliest", request.earliest), std::pair("latest", request.latest),
                                    std::pair("pinned", request.pinned)}) {
    if (moment) keys[key] = moment_text(*moment);
  }
  keys.erase("except");
  for (const auto& [day, moved_to] : request.exceptions)
    keys["except"][date_text(day)] = moved_to ? moment_text(*moved_to) : "skip";
  keep_only_if(keys, {{"hours", request.hours.has_value()},
                      {"notes", !request.notes.empty()},
                      {"link", !request.link.empty()},
                      {"moves", request.moves.has_value()},
                      {"notice", request.notice.has_value()},
                      {"zone", request.zone.has_value()},
                      {"prefers", request.prefers != Hours()},
                      {"avoids", request.avoids != Hours()},
                      {"repeat", request.repeat.has_value()}});
  return entity;
}

}  // namespace

PlanEntities PlanEntities::read(const Path& file, const Occasion& occasion, const NetworkOptions& network,
                                const NoticeSink& notice) {
  PlanEntities all;
  const Path folder = absolute(file).parent_path();
  const auto full_name = [&](const std::string& name) { return is_address(name) ? name : (folder / name).string(); };
  std::map<std::string, std::string> sheets;
  const PlanSetting setting{
      .folder = folder,
      .strategies = strategy_names(),
      .occasion = [&](const Zone& /*zone*/) { return occasion; },
      .fetch =
          [&](const std::string& address) {
            return sheets.contains(address) ? sheets[address] : sheets[address] = fetch_spreadsheet(address, network);
          },
      .holidays =
          [&](const std::string& name) {
            return SourceText{is_address(name) ? shown_address(name) : name,
                              all.holidays[full_name(name)] = fetch_holidays(full_name(name), network)};
          }};
  Problems problems(notice);
  SourceText bytes = narrowed_source(shown(file), read_file(file, kLargestYamlFile));
  const EncodingHints hints{encoding_stated_in(bytes.text)};
  const SourceText source = decode_any_text(bytes.name, std::move(bytes.text), problems, hints);
  all.team = with_fixed_dates(read_plan(source, setting, problems).team, occasion);

  // It is sound, so it is read once more for the fields that each part came from.
  Problems repeated;
  const Field root = parse_yaml(source, repeated);
  PlanContext context;
  read_spellings(root, setting, context);
  const auto add = [&](EntityKind kind, const auto& parts, const auto& entity_of) {
    for (std::size_t nth = 0; nth < parts.size(); ++nth)
      all.lists[kind].push_back(entity_of(*context.lists.at(list_name_of(kind)).at(nth), parts[nth]));
  };
  all.settings = entity_from(EntityKind::settings, root, all.team.id);
  if (all.settings.keys.contains("organizer"))
    all.settings.keys["organizer"] = {{"name", all.team.organizer.name}, {"email", all.team.organizer.email}};
  if (all.settings.keys.contains("organizer") && all.team.organizer.name.empty())
    all.settings.keys["organizer"].erase("name");
  add(EntityKind::office, all.team.offices, [&](const Field& entry, const Team::Office& office) {
    Entity entity = entity_from(EntityKind::office, entry, "");
    entity.keys["name"] = office.name;
    set_texts(entity.keys, "holidays", mapped(texts_at(entity.keys, "holidays"), full_name));
    return entity;
  });
  add(EntityKind::person, all.team.people, [](const Field& entry, const Team::Person& person) {
    return owner_from(EntityKind::person, entry, person, person.id);
  });
  add(EntityKind::group, all.team.groups, [](const Field& /*entry*/, const Team::Group& group) {
    return Entity{.keys = {{"name", group.name}, {"members", group.members}}};
  });
  add(EntityKind::room, all.team.rooms, [](const Field& entry, const Team::Room& room) {
    Entity entity = owner_from(EntityKind::room, entry, room, "");
    set_texts(entity.keys, "features", room.features);
    return entity;
  });
  add(EntityKind::meeting, all.team.meetings, meeting_from);
  return all;
}

}  // namespace almanac::service
