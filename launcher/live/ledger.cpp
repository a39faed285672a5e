#include "launcher/live/ledger.hpp"

#include <algorithm>

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/model/limits.hpp"
#include "common/support/atomic_folder.hpp"
#include "common/support/errors.hpp"
#include "common/support/file_names.hpp"

namespace almanac {
namespace {

constexpr int kLedgerVersion = 1;

Path folder_of_ledgers(const Path& results) { return results / (kOwnPrefix + std::string("delivered")); }

std::pair<Recipient, std::map<std::string, std::string>> read_ledger(const Path& file) try {
  const SourceText source = read_source(file, limits::kFileBytes);
  const JsonNode tree = parse_json(source);
  const JsonField root(source, tree);
  root.get("version").check_version(kLedgerVersion);
  std::map<std::string, std::string> digests;
  root.get("delivered").for_each([&](const JsonField& item) {
    digests[item.get("uid").string()] = item.get("digest").string();
  });
  return {read_recipient(root.get("to")), digests};
} catch (const InputError& error) {
  throw InputError("{}\nThat file records what was delivered. Restore it, or delete it to have all delivered again.",
                   error.what());
}

}  // namespace

Ledger::Ledger(const Path& results, Recipient recipient)
    : file_(folder_of_ledgers(results) / (file_name_for(recipient.contact.name) + ".json")),
      recipient_(std::move(recipient)) {
  if (!exists(file_)) return;
  if (auto [before, digests] = read_ledger(file_); before.has_place_of(recipient_)) digests_ = std::move(digests);
}

std::vector<Recipient> Ledger::recipients_in(const Path& results) {
  std::vector<Recipient> found;
  for (const Path& file : files_under(folder_of_ledgers(results))) {
    if (file.extension() == ".json") found.push_back(read_ledger(folder_of_ledgers(results) / file).first);
  }
  return found;
}

void Ledger::save() const {
  JsonWriter json;
  write_recipient(json.begin_object().field("version", kLedgerVersion).key("to"), recipient_);
  const auto write = [&](const auto& entry) {
    json.begin_object().field("uid", entry.first).field("digest", entry.second).end_object();
  };
  prepare_directory(file_.parent_path());
  write_file(file_, json.key("delivered").list(digests_, write, 1).end_object().take_line(), Access::owner_only);
}

}  // namespace almanac
