#include "launcher/service/admin/service_keys.hpp"

#include "common/formats/json/json_field.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/service/organisation/patch.hpp"
#include "launcher/service/organisation/secrets.hpp"

namespace almanac::service {
namespace {

constexpr int kServiceKeysVersion = 1;

void note_service_keys(EntityKind kind, const Entity& entity, Json& all) {
  const auto own = [&]() -> Json& {
    return all[name_of(kind)].emplace_back(Json{{"id", entity.id}, {"keys", Json::object()}});
  };
  Json keys = Json::object();
  for (const auto& [name, value] : entity.keys.items()) {
    if (!key_named(kind, name)->is_of_a_plan) keys[name] = value;
  }
  std::vector<std::string> addresses = texts_at(entity.keys, "calendar");
  const bool has_own_addresses =
      kind == EntityKind::person &&
      !std::ranges::all_of(addresses, [&](const std::string& one) { return is_trusted(entity, one); });
  if (!keys.empty() || has_own_addresses) own().update({{"keys", keys}, {"has_own_addresses", has_own_addresses}});
}

}  // namespace

Json service_keys_of(const Snapshot& snapshot) {
  Json all{{"version", kServiceKeysVersion}};
  note_service_keys(EntityKind::settings, snapshot.staff->settings(), all);
  for (const EntityPointer& person : snapshot.staff->entities[EntityKind::person])
    note_service_keys(EntityKind::person, *person, all);
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (!meeting.row->is_cancelled()) note_service_keys(EntityKind::meeting, meeting.row->entity, all);
  }
  return all;
}

Json read_service_keys(const Path& folder) {
  const Path file = folder / kServiceKeysFile;
  if (!exists(file)) return Json::object();
  const JsonFile checked(file, kServiceKeysVersion);
  return Json::parse(read_source(file, limits::kFileBytes).text);
}

void add_service_keys(const Json& all, EntityKind kind, Entity& entity) try {
  trust_addresses(entity);
  for (const Json& own : value_at(all, name_of(kind))) {
    if (text_at(own, "id") != entity.id) continue;
    entity.keys = Patched::of(kind, entity.keys, value_at(own, "keys")).keys;
    if (is_on(own, "has_own_addresses")) entity.internal.erase("trusted");
  }
} catch (const Rejection& rejection) {
  throw InputError("{}: the {} {}: {} Export it again, or delete that file.", kServiceKeysFile, name_of(kind),
                   in_quotes(entity.id), rejection.what());
}

void count_problems_as_told(const Record& record, const Deliveries& deliveries, std::map<std::string, Told>& told) {
  const auto tell = [&](const std::string& email, const Note& note) {
    if (!email.empty())
      told.try_emplace(lower_case(email), Told{lower_case(email)}).first->second.notes.insert(note.key);
  };
  for (const Note& note : record.notes) {
    if (note.kind == Note::Kind::reply) continue;
    tell(deliveries.organizer.email, note);
    for (const Recipient& reader : deliveries.recipients) {
      if (is_in(reader.contact.name, note.readers)) tell(reader.contact.email, note);
    }
  }
}

}  // namespace almanac::service
