#include "launcher/service/admin/restore.hpp"

#include "common/formats/ledgers/ledger_json.hpp"
#include "common/record/volumes.hpp"
#include "common/support/lists.hpp"
#include "launcher/connectors/network/cache.hpp"
#include "launcher/service/admin/takeover.hpp"
#include "launcher/service/work/lost_copies.hpp"
#include "launcher/store/sqlite/backup.hpp"
#include "launcher/store/sqlite/credentials.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/record_tables.hpp"
#include "launcher/store/sqlite/schema.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

// Sequence numbers must rise above all that were sent since the backup, and each run with a change took one. So they
// leap by this many, plus the backup's age in seconds.
constexpr int kSequencesPassedOver = 100'000;
constexpr Seconds kMostSecondsCounted = 100'000'000;

// What a database that is about to be replaced knows of the world outside.
struct Survivor {
  std::unique_ptr<DataFolder> folder;
  Snapshot snapshot;
};

std::optional<Survivor> survivor_in(const Path& data, Seconds now) try {
  Survivor old{std::make_unique<DataFolder>(data, DataFolder::Use::beside)};
  ReadTransaction sql(old.folder->database());
  if (!damage_in(sql).empty()) return std::nullopt;
  old.snapshot = load_snapshot(sql, now);
  add_the_past(sql, old.snapshot.record);
  return old;
} catch (const std::exception&) {
  return std::nullopt;
}

// Places are the backup's, and invites are as they were last sent. So the run moves back what has moved, and cancels
// the rest.
void take_over_what_was_sent(Amendment& change, const Survivor& old) {
  DividedRecord& record = change.next.record;
  const DividedRecord& sent = old.snapshot.record;
  for (const auto& [uid, present] : sent.dossiers()) {
    const std::shared_ptr<const Dossier> restored = record.dossier(uid);
    Dossier dossier = *present;
    if (restored && !restored->part.identities.empty())
      std::tie(dossier.part.identities, dossier.part.places) =
          std::tie(restored->part.identities, restored->part.places);
    record.set(uid, std::make_shared<const Dossier>(std::move(dossier)));
  }
  std::tie(record.head, record.deliveries) = std::tie(sent.head, sent.deliveries);
  record.revision = std::max(record.revision, sent.revision);
  change.next.changes = std::max(change.next.changes, old.snapshot.changes);
  ReadTransaction sql(old.folder->database());
  for (const Shelf shelf : {Shelf::ledgers, Shelf::told}) {
    for (const auto& [key, text] : all_on(change.sql, shelf)) erase(change.sql, shelf, key);
    for (const auto& [key, text] : all_on(sql, shelf)) put(change.sql, shelf, key, text);
  }
  copy_credentials(sql, change.sql);
}

// An address that was replaced since the backup must not work again.
void take_over_feeds(Amendment& change, const Staff& latest) {
  StaffEntities entities = change.next.staff->entities;
  for (const EntityPointer& person : latest.entities[EntityKind::person]) {
    const Entity* restored = change.next.staff->find(EntityKind::person, person->id);
    if (restored == nullptr || !person->internal.contains("feed")) continue;
    Entity changed = *restored;
    changed.internal["feed"] = person->internal.at("feed");
    entities.set(EntityKind::person, std::move(changed));
  }
  change.set_staff_without_planning(std::move(entities));
}

void doubt_what_was_sent(Amendment& change, Seconds age) {
  DividedRecord& record = change.next.record;
  record.revision += kSequencesPassedOver + static_cast<int>(std::clamp<Seconds>(age, 0, kMostSecondsCounted));
  std::set<std::string> events;
  for (const auto& [uid, present] : DividedRecord::Dossiers(record.dossiers())) {
    // One that is cancelled cannot have come back since.
    const MeetingCase* meeting = change.next.meeting(present->meeting);
    if (meeting == nullptr || meeting->state() == Outcome::State::cancelled) continue;
    Dossier dossier = *present;
    for (Invite& invite : dossier.part.invites) {
      if (invite.time.ends < record.now) continue;
      invite.sequence = record.revision;
      for (Invite& farewell : invite.farewells) farewell.sequence = record.revision;
      events.insert(event_uid(invite));
    }
    record.set(uid, std::make_shared<const Dossier>(std::move(dossier)));
  }
  for (auto& [name, text] : all_on(change.sql, Shelf::ledgers)) {
    Ledger ledger = parse_ledger({"the ledger of " + name, std::move(text)});
    for (auto& [uid, entry] : ledger.entries) {
      if (events.contains(uid))
        ledger.recipient.way == Delivery::caldav ? void(entry.digest = Ledger::Entry::kUnsure)
                                                 : void(entry.unsure = entry.copy ? entry.copy : entry.unsure);
    }
    put(change.sql, Shelf::ledgers, name, ledger_to_json(ledger));
  }
  note_that_copies_may_be_lost(change.sql, change.next.changes + 1);
  change.next.changes += kIdsPassedOver;
}

// Returns where it went, or an empty path if there was nothing.
Path set_the_old_aside(const Path& data, std::optional<Survivor> old) {
  const Path database = data / DataFolder::kDatabase;
  if (!exists(database)) return {};
  prepare_directory(data / DataFolder::kBackups);
  const Path aside = data / DataFolder::kBackups /
                     fmt::format("before-restore-{}-{}.db", date_text(std::time(nullptr)), random_text(2));
  if (old) {
    write_backup(old->folder->database(), old->folder->vault(), aside);
    old.reset();
  } else {
    if (exists(data / DataFolder::kKey)) copy_file(data / DataFolder::kKey, Path(aside).replace_extension(".key"));
    for (const char* ending : {"", "-wal"}) {
      if (exists(Path(database.string() + ending)))
        std::filesystem::rename(database.string() + ending, aside.string() + ending);
    }
  }
  for (const char* ending : {"-wal", "-shm"}) std::filesystem::remove(database.string() + ending);
  return aside;
}

}  // namespace

std::string restore_backup(const Path& data, const Path& backup) {
  const Clock clock = clock_of_service(data).value_or(Clock());
  const Takeover takeover(data);
  const Path staging = data / "restoring";
  remove_all(staging);
  const std::unique_ptr<const Path, void (*)(const Path*)> removal(&staging, [](const Path* folder) {
    std::error_code ignored;
    remove_all(*folder, ignored);
  });
  prepare_directory(staging);
  const Seconds made = unpack_backup(backup, staging);
  std::optional<Survivor> old = survivor_in(data, clock.now());
  bool knows_what_was_sent = false;
  Keeper(staging, clock).change([&](Amendment& change) {
    knows_what_was_sent =
        old && old->snapshot.record.head && old->snapshot.staff->settings().id == change.next.staff->settings().id;
    knows_what_was_sent ? take_over_what_was_sent(change, *old)
                        : doubt_what_was_sent(change, std::time(nullptr) - made);
    if (knows_what_was_sent) take_over_feeds(change, *old->snapshot.staff);
    change.next.planned_staff = 0;
    owe_everyone(change.sql);
    change.log("restored", EntityKind::settings, change.next.staff->settings().id);
  });
  if (exists(Path((staging / DataFolder::kDatabase).string() + "-wal")))
    throw RunError("{}: cannot write there. Check the free space.", shown(data));
  const Path aside = set_the_old_aside(data, std::move(old));
  for (const char* file : {DataFolder::kKey, DataFolder::kDatabase})
    std::filesystem::rename(staging / file, data / file);
  Cache(data).clear();
  return fmt::format(
      "Restored the backup of {}. The service {} when it runs.{}", utc_text(made),
      knows_what_was_sent ? "takes back what has been sent since" : "sends all meetings that are to come again",
      aside.empty() ? "" : " What the folder held is in " + shown(aside) + '.');
}

}  // namespace almanac::service
