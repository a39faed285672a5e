#include "launcher/store/sqlite/sqlite_store.hpp"

#include "common/formats/ledgers/ledger_json.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/record_tables.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac {

SqliteStore::SqliteStore(const Path& folder)
    : held_(std::make_unique<DataFolder>(folder, DataFolder::Use::sole)), database_(held_->database()) {
  ReadTransaction sql(database_);
  record_ = load_record(sql);
  add_the_past(sql, record_);
}

SqliteStore::SqliteStore(Database& database, std::set<std::string> names, const std::vector<Note>& notes)
    : database_(database), names_(std::move(names)) {
  ReadTransaction sql(database_);
  add_sharers_of_a_mailbox(sql, *names_);
  record_ = load_record_for(sql, *names_);
  record_.set("", std::make_shared<const Dossier>(Dossier{.part = {.notes = notes}}));
}

Deliveries SqliteStore::deliveries() const {
  Deliveries all = record_.whole_deliveries();
  if (names_ && !names_->contains(kOrganizerInOutbox)) all.tells_of_problems = false;
  return all;
}

void SqliteStore::commit(const Instance& instance, const Revision& revision) {
  if (names_) throw std::logic_error("a part of a store takes no commit");
  DividedRecord next = DividedRecord::of(revision.record, Deliveries::of(instance));
  write([&](WriteTransaction& sql) { save_record(sql, record_, next); });
  record_ = std::move(next);
}

std::vector<Ledger> SqliteStore::ledgers() const {
  ReadTransaction sql(database_);
  std::vector<Ledger> all;
  for (auto& [name, text] : names_ ? std::map<std::string, std::string>() : all_on(sql, Shelf::ledgers))
    all.push_back(parse_ledger({"the ledger of " + name, std::move(text)}));
  for (const std::string& name : names_.value_or(std::set<std::string>())) {
    if (Ledger ledger = ledger_of(sql, name); !ledger.recipient.contact.name.empty()) all.push_back(std::move(ledger));
  }
  return all;
}

void SqliteStore::save(const Ledger& ledger) {
  const std::string text = ledger_to_json(ledger);
  write([&](WriteTransaction& sql) { put(sql, Shelf::ledgers, ledger.recipient.contact.name, text); });
}

void SqliteStore::remove_ledger(const std::string& name) {
  write([&](WriteTransaction& sql) { erase(sql, Shelf::ledgers, name); });
}

Told SqliteStore::told(const std::string& address) const {
  ReadTransaction sql(database_);
  std::optional<std::string> text = get(sql, Shelf::told, address);
  return text ? parse_told({"what a mailbox was told", std::move(*text)}) : Told{address};
}

void SqliteStore::save(const Told& told) {
  const std::string text = told_to_json(told);
  write([&](WriteTransaction& sql) { put(sql, Shelf::told, told.address, text); });
}

std::string SqliteStore::zone_of(const std::string& name) const {
  return has_reader(name) ? recipient(name)->zone : record_.head->letterhead->zone;
}

const Recipient* SqliteStore::recipient(const std::string& name) const {
  for (const Recipient& one :
       record_.deliveries ? std::span(record_.deliveries->recipients) : std::span<const Recipient>()) {
    if (one.contact.name == name) return &one;
  }
  return nullptr;
}

void SqliteStore::write(const std::function<void(WriteTransaction&)>& change) {
  WriteTransaction sql(database_);
  change(sql);
  sql.commit();
}

Ledger ledger_of(ReadTransaction& sql, const std::string& name) {
  std::optional<std::string> text = get(sql, Shelf::ledgers, name);
  return text ? parse_ledger({"the ledger of " + name, std::move(*text)}) : Ledger();
}

}  // namespace almanac
