#include "agents/host/agendas/host_results.hpp"

#include <fmt/format.h>

#include <fstream>
#include <vector>

#include "common/support/result_files.hpp"

namespace almanac {
namespace {

constexpr const char* kStamp = ".almanac-epoch";  // The run and the epoch that results come from.
constexpr const char* kEarlier = "earlier";
constexpr const char* kNote = "note";
constexpr const char* kEpochDraft = "results-";

constexpr const char* kWhyUnsettled =
    "This host does not know which schedule the synchronizer has settled on, so it shows no agendas.\n"
    "Start this run on every host again, or deploy anew with --previous. This file then goes.\n";

}  // namespace

HostResults::HostResults(const proto::NodeConfig& config) : folder_(config.output().directory()), run_(config.run()) {}

bool HostResults::is_unsettled() const { return exists(folder_.path() / result_files::kUnsettled); }

bool HostResults::has_results_of_another_run() const { return earlier_epoch() == 0 && !folder_.own_files().empty(); }

Path HostResults::earlier_in(const Path& folder) {
  return exists(folder / result_files::kUnsettled) ? folder / (std::string(kOwnPrefix) + kEarlier) : folder;
}

std::uint64_t HostResults::epoch_in(const Path& results, std::uint64_t run) {
  std::uint64_t stamped = 0;
  std::uint64_t epoch = 0;
  std::ifstream(results / kStamp) >> stamped >> epoch;
  return stamped == run ? epoch : 0;
}

std::string HostResults::name_of_draft(std::uint64_t epoch) const {
  return fmt::format("{}{:x}-{:x}", kEpochDraft, run_, epoch);
}

Path HostResults::draft(std::uint64_t epoch) const { return folder_.draft(name_of_draft(epoch)); }

Path HostResults::new_draft(std::uint64_t epoch) {
  write_file(folder_.new_draft(name_of_draft(epoch)) / kStamp, fmt::format("{} {}\n", run_, epoch));
  return draft(epoch);
}

void HostResults::check_draft(std::uint64_t epoch) const { folder_.refuse_others_files(files_under(draft(epoch))); }

void HostResults::publish(std::uint64_t epoch) {
  folder_.publish(name_of_draft(epoch));
  discard_drafts();
}

void HostResults::withdraw() {
  if (is_unsettled()) return;
  folder_.save_as_draft(kEarlier);
  write_file(folder_.new_draft(kNote) / result_files::kUnsettled, kWhyUnsettled);
  folder_.publish(kNote);
}

void HostResults::settle(std::uint64_t settled) {
  if (settled != 0 && exists(draft(settled))) return publish(settled);
  if (settled != 0 && settled != earlier_epoch()) return withdraw();
  if (is_unsettled() && exists(earlier())) folder_.publish(kEarlier);
  discard_drafts();
}

// The results are in place, so a failure here loses nothing.
void HostResults::discard_drafts() const {
  if (folder_.is_changing()) return;
  std::error_code ignored;
  std::vector<Path> drafts{folder_.draft(kEarlier)};
  for (const auto& entry : std::filesystem::directory_iterator(folder_.path(), ignored)) {
    if (entry.path().string().starts_with(folder_.draft(kEpochDraft).string())) drafts.push_back(entry.path());
  }
  for (const Path& draft : drafts) std::filesystem::remove_all(draft, ignored);
}

}  // namespace almanac
