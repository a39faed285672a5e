#include "launcher/store/told.hpp"

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/support/limits.hpp"

namespace almanac {
namespace {

constexpr int kToldVersion = 1;

}  // namespace

Told parse_told(SourceText source) {
  const JsonFile json(std::move(source), kToldVersion);
  const JsonField& root = json.root;
  Told told{root.get("address").string()};
  if (const auto list = root.find("meetings")) {
    Told::Meetings& meetings = told.meetings.emplace();
    for (const Invite& invite : read_invites(*list)) meetings.to_come[invite_key(invite)] = invite;
    root.get("series").for_each(
        [&](const JsonField& one) { meetings.last_periods[one.get("uid").string()] = read_day(one.get("last")); });
  }
  root.get("notes").for_each([&](const JsonField& key) { told.notes.insert(key.string()); });
  root.get("owed").for_each([&](const JsonField& note) { told.owed.push_back(read_note(note)); });
  return told;
}

Told read_told(const Path& file) try {
  return parse_told(read_source(file, limits::kFileBytes));
} catch (const InputError& error) {
  throw InputError(
      "{}\nThat file records what someone was told by mail. Restore it, or delete it to have them told again.",
      error.what());
}

std::string told_to_json(const Told& told) {
  JsonWriter json;
  json.begin_object().field("version", kToldVersion).field("address", told.address);
  if (told.meetings) {
    json.key("meetings")
        .list(
            told.meetings->to_come, [&](const auto& one) { write_invite(json, one.second); }, 1);
    json.key("series").list(told.meetings->last_periods, [&](const auto& one) {
      json.begin_object().field("uid", one.first).field("last", date_text(one.second * kDay)).end_object();
    });
  }
  json.field("notes", std::vector(told.notes.begin(), told.notes.end()));
  return json.key("owed").list(told.owed, [&](const Note& note) { write_note(json, note); }).end_object().take_line();
}

}  // namespace almanac
