#pragma once

#include "launcher/store/divided_record.hpp"
#include "launcher/store/sqlite/data_folder.hpp"
#include "launcher/store/store.hpp"

namespace almanac {

// A service's database as a store.
class SqliteStore final : public Store {
 public:
  // All of it. Makes the data folder if need be, and throws InputError if another holds it.
  explicit SqliteStore(const Path& folder);

  // Only what concerns those people and rooms, as of this moment, with some further notes. It is for a delivery by the
  // one who holds the folder, and takes no commit.
  SqliteStore(Database& database, std::set<std::string> names, const std::vector<Note>& notes);

  std::optional<Record> record() const override { return record_.whole_record(); }
  Deliveries deliveries() const override;
  void commit(const Instance& instance, const Revision& revision) override;
  std::vector<Ledger> ledgers() const override;
  void save(const Ledger& ledger) override;
  void remove_ledger(const std::string& name) override;
  Told told(const std::string& address) const override;
  void save(const Told& told) override;
  bool has_reader(const std::string& name) const override { return recipient(name) != nullptr; }
  std::string zone_of(const std::string& name) const override;

 private:
  const Recipient* recipient(const std::string& name) const;
  void write(const std::function<void(WriteTransaction&)>& change);

  std::unique_ptr<DataFolder> held_;
  Database& database_;
  std::optional<std::set<std::string>> names_;
  DividedRecord record_;
};

// An empty one if there is none.
Ledger ledger_of(ReadTransaction& sql, const std::string& name);

}  // namespace almanac
