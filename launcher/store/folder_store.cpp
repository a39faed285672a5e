#include "launcher/store/folder_store.hpp"

#include <unistd.h>

#include "common/compile/clock_changes.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/invitations/invitation_files.hpp"
#include "common/formats/ledgers/ledger_json.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/formats/schedules/schedule_csv.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/support/file_names.hpp"
#include "common/support/limits.hpp"
#include "common/support/result_files.hpp"

namespace almanac {
namespace {

constexpr const char* kToldFolder = "told";

// A host's instance has only its own people, but its bundle names all whom they meet.
void add_contacts_of_bundle(const Path& results, std::vector<Contact>& people) {
  const Path file = canonical(results).parent_path() / "agents.json";
  if (!exists(results / result_files::kHostInstance) || !exists(file)) return;
  const SourceText source = read_source(file, limits::kFileBytes);
  const JsonNode tree = parse_json(source);
  const JsonField root(source, tree);
  if (const auto contacts = root.find("contacts")) {
    contacts->for_each([&](const JsonField& contact) {
      const auto email = contact.find("email");
      if (!contact.find("capacity")) people.push_back({contact.get("name").string(), email ? email->string() : ""});
    });
  }
}

// The first two releases recorded no letterhead, but the instance beside their schedule has the same facts.
std::optional<Letterhead> letterhead_beside(const Path& results, Instance instance, const Record& record) {
  if (!instance.calendar.dates) return std::nullopt;
  instance.previous = previous_on(instance.calendar, record);
  set_clock_changes(instance);
  std::vector<Contact> people;
  for (const Person& person : instance.people) people.push_back({person.id, person.email});
  add_contacts_of_bundle(results, people);
  return letterhead_of(instance.calendar, instance.plan, people);
}

}  // namespace

Record read_record(const Path& path) {
  const Path file = is_directory(path) ? path / result_files::kSchedule : path;
  Record record = parse_record(read_source(file, limits::kFileBytes));
  // The schedules of the first two releases lack some facts, but the instance beside them has those.
  const Path beside = file.parent_path() / result_files::kInstance;
  if (record.roster.empty() && (record.period || !record.invites.empty()) &&
      file.filename() == result_files::kSchedule && ::access(beside.c_str(), R_OK) == 0) {
    const Instance old = read_instance(beside);
    if (old.calendar.dates && !record.period) record.period = PlanFacts().period(old.calendar);
    std::ranges::transform(old.people, std::back_inserter(record.roster), PersonMarks::of);
  }
  return record;
}

std::optional<Record> FolderStore::record() const {
  const Path file = folder_.path() / (is_of_a_host() ? result_files::kHostSchedule : result_files::kSchedule);
  if (!exists(file)) return std::nullopt;
  Record record = read_record(file);
  if (!record.letterhead) record.letterhead = letterhead_beside(folder_.path(), instance(), record);
  return record;
}

// A deployed host's results lie within its bundle, which says where its own people's meetings go.
Deliveries FolderStore::deliveries() const {
  const auto read = [](const Path& file) { return exists(file) ? Deliveries::read(file) : Deliveries(); };
  Deliveries all =
      read((is_of_a_host() ? canonical(folder_.path()).parent_path() : folder_.path()) / Deliveries::kFile);
  Deliveries own = read(folder_.path() / Deliveries::kOwnFile);
  if (!own.mail_server.empty()) all.mail_server = own.mail_server;
  for (Recipient& recipient : own.recipients) all.set(std::move(recipient));
  return all;
}

void FolderStore::commit(const Instance& instance, const Revision& revision) {
  using namespace result_files;
  const Timetable& timetable = revision.timetable;
  const Schedule& schedule = revision.schedule;
  const Path draft = folder_.draft(kRunDraft);
  std::filesystem::create_directory(draft);
  write_file(draft / kSchedule, schedule_to_json(timetable, schedule));
  write_file(draft / kInstance, instance_to_json(instance), Access::owner_only);
  write_file(draft / kCsv, schedule_to_csv(timetable));
  if (instance.calendar.dates) {
    write_file(draft / kIcs, invites_to_ics(timetable, schedule.invites, schedule.past_invites));
    for (const auto& [name, text] : personal_ics(timetable, schedule.invites, schedule.past_invites))
      write_agenda_file(draft, name, ".ics", text);
  }
  // Once something has been delivered, it also says who no longer wants that.
  if (const Deliveries deliveries = Deliveries::of(instance);
      deliveries.is_needed() || folder_.own_files().contains(Deliveries::kFile))
    write_file(draft / Deliveries::kFile, deliveries.to_json(), Access::owner_only);
  folder_.publish(kRunDraft);
}

std::vector<Ledger> FolderStore::ledgers() const { return read_ledgers(folder_.draft(kLedgerFolder)); }

void FolderStore::save(const Ledger& ledger) {
  prepare_directory(folder_.draft(kLedgerFolder));
  write_file(ledger_file(ledger.recipient.contact.name), ledger_to_json(ledger), Access::owner_only);
}

void FolderStore::remove_ledger(const std::string& name) { std::filesystem::remove(ledger_file(name)); }

Told FolderStore::told(const std::string& address) const {
  return exists(told_file(address)) ? read_told(told_file(address)) : Told{address};
}

void FolderStore::save(const Told& told) {
  prepare_directory(folder_.draft(kToldFolder));
  write_file(told_file(told.address), told_to_json(told), Access::owner_only);
}

bool FolderStore::has_reader(const std::string& name) const {
  return exists(folder_.path() / result_files::kAgendas / (file_name_for(name) + ".ics"));
}

std::string FolderStore::zone_of(const std::string& name) const {
  const Instance known = instance();
  const auto person = std::ranges::find(known.people, name, &Person::id);
  return person == known.people.end() || person->zone.empty() ? known.calendar.dates->zone : person->zone;
}

bool FolderStore::is_of_a_host() const { return exists(folder_.path() / result_files::kHostInstance); }

Instance FolderStore::instance() const {
  return read_instance(folder_.path() / (is_of_a_host() ? result_files::kHostInstance : result_files::kInstance));
}

Path FolderStore::told_file(const std::string& address) const {
  return folder_.draft(kToldFolder) / (file_name_for(address) + ".json");
}

Path FolderStore::ledger_file(const std::string& name) const {
  return folder_.draft(kLedgerFolder) / (file_name_for(name) + ".json");
}

}  // namespace almanac
