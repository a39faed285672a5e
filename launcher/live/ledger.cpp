#include "launcher/live/ledger.hpp"

#include "common/formats/schedules/record_json.hpp"
#include "common/support/atomic_folder.hpp"
#include "common/support/errors.hpp"
#include "common/support/file_names.hpp"
#include "common/support/limits.hpp"

namespace almanac {
namespace {

constexpr int kLedgerVersion = 2;

Path folder_of_ledgers(const Path& results) { return results / (kOwnPrefix + std::string("delivered")); }

}  // namespace

Ledger::Ledger(Path file) try : file_(std::move(file)) {
  const SourceText source = read_source(file_, limits::kFileBytes);
  const JsonNode tree = parse_json(source);
  const JsonField root(source, tree);
  root.get("version").check_version(kLedgerVersion);
  recipient_ = read_recipient(root.get("to"));
  if (const auto address = root.find("calendar")) calendar = address->string();
  if (const auto given = root.find("given")) is_given = given->boolean();
  if (const auto since = root.find("failing_since")) failing_since = read_utc(*since);
  root.get("delivered").for_each([&](const JsonField& item) {
    Entry& entry = entries[item.get("uid").string()] = {item.get("digest").string()};
    if (const auto copy = item.find("copy")) entry.copy = Copy::read(*copy);
    if (const auto copy = item.find("unsure")) entry.unsure = Copy::read(*copy);
  });
} catch (const InputError& error) {
  throw InputError("{}\nThat file records what was delivered. Restore it, or delete it to have all delivered again.",
                   error.what());
}

Ledger::Ledger(const Path& results, Recipient recipient)
    : file_(folder_of_ledgers(results) / (file_name_for(recipient.contact.name) + ".json")) {
  if (exists(file_)) {
    if (Ledger stored(file_); stored.recipient_.has_place_of(recipient)) *this = std::move(stored);
  }
  recipient_ = std::move(recipient);
  recipient_.open_series.clear();  // Only the plan can say that.
}

std::vector<Ledger> Ledger::all_in(const Path& results) {
  std::vector<Ledger> found;
  for (const Path& file : files_under(folder_of_ledgers(results))) {
    if (file.extension() == ".json") found.push_back(Ledger(folder_of_ledgers(results) / file));
  }
  return found;
}

void Ledger::save() const {
  JsonWriter json;
  write_recipient(json.begin_object().field("version", kLedgerVersion).key("to"), recipient_);
  json.field_unless_empty("calendar", calendar);
  if (is_given) json.field("given", true);
  if (failing_since) json.field("failing_since", utc_text(*failing_since));
  const auto write = [&](const std::pair<const std::string, Entry>& item) {
    const auto& [uid, entry] = item;
    json.begin_object().field("uid", uid).field("digest", entry.digest);
    if (entry.copy) entry.copy->write(json.key("copy"));
    if (entry.unsure) entry.unsure->write(json.key("unsure"));
    json.end_object();
  };
  prepare_directory(file_.parent_path());
  write_file(file_, json.key("delivered").list(entries, write, 1).end_object().take_line(), Access::owner_only);
}

void Ledger::remove() const { std::filesystem::remove(file_); }

}  // namespace almanac
