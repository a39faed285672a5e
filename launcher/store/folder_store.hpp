#pragma once

#include "common/formats/results/results_folder.hpp"
#include "launcher/store/store.hpp"

namespace almanac {

// A folder of results as a store: that of a local run, or a deployed host's. The record is part of its schedule file.
class FolderStore final : public Store {
 public:
  // Makes the folder if need be. Throws InputError if another run holds it.
  explicit FolderStore(const Path& path) : folder_(path) {}

  std::optional<Record> record() const override;
  Deliveries deliveries() const override;
  // Writes the schedule in each of its forms. Whatever else is in the draft result_files::kRunDraft is published with
  // it.
  void commit(const Instance& instance, const Revision& revision) override;

  std::vector<Ledger> ledgers() const override;
  void save(const Ledger& ledger) override;
  void remove_ledger(const std::string& name) override;
  Told told(const std::string& address) const override;
  void save(const Told& told) override;

  bool has_reader(const std::string& name) const override;
  std::string zone_of(const std::string& name) const override;
  bool is_of_a_host() const override;

  const ResultsFolder& folder() const { return folder_; }

 private:
  Instance instance() const;
  Path ledger_file(const std::string& name) const;
  Path told_file(const std::string& address) const;

  ResultsFolder folder_;
};

// From a schedule file or a folder of results, which another run may hold.
Record read_record(const Path& path);

}  // namespace almanac
