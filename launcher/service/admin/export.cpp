#include "launcher/service/admin/export.hpp"

#include "common/formats/invitations/invitation_files.hpp"
#include "common/formats/ledgers/ledger_json.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"
#include "launcher/service/admin/service_keys.hpp"
#include "launcher/service/organisation/answers.hpp"
#include "launcher/service/organisation/teams.hpp"
#include "launcher/store/folder_store.hpp"
#include "launcher/store/sqlite/record_tables.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

// JSON is YAML, except that YAML takes a few more characters for line breaks, and a plan's reader a no-break space for
// a space.
std::string as_yaml(const Json& value) {
  std::string text = json_text(value);
  for (const char32_t special : {0x85, 0xA0, 0x2028, 0x2029, 0xFEFF})
    text = replaced(text, utf8_of(special), fmt::format("\\u{:04X}", static_cast<unsigned>(special)));
  return text;
}

// In the order of the table of keys, so that a name comes early.
std::vector<std::string> plan_lines_of(EntityKind kind, const Entity& entity) {
  std::vector<std::string> lines;
  for (const Key& key : keys_of(kind)) {
    const Json value = key.name == "id" ? Json(entity.id) : value_at(entity.keys, key.name);
    if (key.is_of_a_plan && !value.is_null()) lines.push_back(key.name + ": " + as_yaml(value));
  }
  return lines;
}

std::string plan_of(const Snapshot& snapshot) {
  const Staff& staff = *snapshot.staff;
  std::string text = joined(plan_lines_of(EntityKind::settings, staff.settings()), "\n") + '\n';
  const auto add_list = [&](EntityKind kind, const std::vector<const Entity*>& entities) {
    text += list_name_of(kind) + (entities.empty() ? ": []\n" : ":\n");
    for (const Entity* entity : entities) text += "  - {" + joined(plan_lines_of(kind, *entity)) + "}\n";
  };
  for (const EntityKind kind : {EntityKind::office, EntityKind::person, EntityKind::room})
    add_list(kind, mapped(staff.entities[kind], &EntityPointer::get));
  if (!staff.team.groups.empty()) text += "groups:\n";
  for (const Team::Group& group : staff.team.groups)
    text += fmt::format("  {}: {}\n", as_yaml(group.name), as_yaml(group.members));
  add_list(EntityKind::meeting, mapped(whole_team(snapshot).meetings, [&](const Team::Request& request) {
             return &snapshot.meeting(request.id)->row->entity;
           }));
  return text;
}

void write_schedule(const Path& results, const Record& record, const Deliveries& deliveries) {
  ResultsFolder folder(results);
  const Path draft = folder.new_draft(result_files::kRunDraft);
  write_file(draft / result_files::kSchedule, record_to_json(record));
  write_file(draft / Deliveries::kFile, deliveries.to_json(), Access::owner_only);
  const InvitesByReader invites(record.invites);
  const InvitationWriter writer(*record.letterhead, record.now.value_or(0));
  for (const Recipient& reader : deliveries.recipients)
    write_agenda_file(draft, reader.contact.name, ".ics", writer.calendar_of(invites.of(reader.contact.name)));
  folder.publish(result_files::kRunDraft);
}

void write_results(ReadTransaction& sql, const Snapshot& snapshot, const Path& results) {
  DividedRecord divided = snapshot.record;
  add_the_past(sql, divided);
  Record record = divided.whole_record().value();
  for (const auto& [id, meeting] : snapshot.meetings) add_answers(snapshot, meeting, record);
  const Deliveries deliveries = divided.whole_deliveries();
  write_schedule(results, record, deliveries);
  FolderStore store(results);
  for (auto& [name, text] : all_on(sql, Shelf::ledgers))
    store.save(parse_ledger({"the ledger of " + name, std::move(text)}));
  std::map<std::string, Told> told;
  for (auto& [address, text] : all_on(sql, Shelf::told))
    told[address] = parse_told({"what a mailbox was told", std::move(text)});
  count_problems_as_told(record, deliveries, told);
  for (const auto& [address, one] : told) store.save(one);
}

}  // namespace

std::string export_plan(const Path& data, const Path& folder) {
  const Path plan = folder / "plan.yaml";
  const Path results = folder / "results";
  for (const Path& path : {plan, results, folder / kServiceKeysFile}) {
    if (exists(path)) throw InputError("{} is there already. Export into a new folder.", shown(path));
  }
  DataFolder source(data, DataFolder::Use::beside);
  ReadTransaction sql(source.database());
  const Snapshot snapshot = load_snapshot(sql, std::time(nullptr));
  if (!snapshot.staff)
    throw InputError("{} has no organisation yet. Start the service, or import a plan.", shown(data));
  const bool is_new = !exists(folder);
  prepare_directory(folder);
  if (is_new) permissions(folder, std::filesystem::perms::owner_all);
  if (snapshot.record.head) write_results(sql, snapshot, results);
  write_file(folder / kServiceKeysFile, service_keys_of(snapshot).dump(1) + '\n', Access::owner_only);
  write_file(plan, plan_of(snapshot), Access::owner_only);  // Last, so that a plan is never there without its results.
  return fmt::format(
      "To go on without the service, stop it, put the passwords into ~/.netrc, and run:\n  launcher sync --instance {} "
      "--out {}",
      shown(plan), shown(results));
}

}  // namespace almanac::service
