#include "common/formats/ledgers/ledger_json.hpp"

#include "common/formats/schedules/record_json.hpp"
#include "common/support/atomic_folder.hpp"
#include "common/support/errors.hpp"
#include "common/support/files.hpp"
#include "common/support/limits.hpp"

namespace almanac {
namespace {

constexpr int kLedgerVersion = 2;

Ledger read_ledger(const Path& file) try {
  return parse_ledger(read_source(file, limits::kFileBytes));
} catch (const InputError& error) {
  throw InputError("{}\nThat file records what was delivered. Restore it, or delete it to have all delivered again.",
                   error.what());
}

}  // namespace

Ledger parse_ledger(SourceText source) {
  Ledger ledger;
  const JsonFile json(std::move(source), kLedgerVersion);
  const JsonField& root = json.root;
  ledger.recipient = read_recipient(root.get("to"));
  if (const auto address = root.find("calendar")) ledger.calendar = address->string();
  if (const auto given = root.find("given")) ledger.is_given = given->boolean();
  if (const auto since = root.find("failing_since")) ledger.failing_since = read_utc(*since);
  root.get("delivered").for_each([&](const JsonField& item) {
    Ledger::Entry& entry = ledger.entries[item.get("uid").string()] = {item.get("digest").string()};
    if (const auto copy = item.find("copy")) entry.copy = Copy::read(*copy);
    if (const auto copy = item.find("unsure")) entry.unsure = Copy::read(*copy);
  });
  return ledger;
}

std::vector<Ledger> read_ledgers(const Path& folder) {
  std::vector<Ledger> found;
  for (const Path& file : files_under(folder)) {
    if (file.extension() == ".json") found.push_back(read_ledger(folder / file));
  }
  return found;
}

std::string ledger_to_json(const Ledger& ledger) {
  JsonWriter json;
  write_recipient(json.begin_object().field("version", kLedgerVersion).key("to"), ledger.recipient);
  json.field_unless_empty("calendar", ledger.calendar);
  if (ledger.is_given) json.field("given", true);
  if (ledger.failing_since) json.field("failing_since", utc_text(*ledger.failing_since));
  const auto write = [&](const std::pair<const std::string, Ledger::Entry>& item) {
    const auto& [uid, entry] = item;
    json.begin_object().field("uid", uid).field("digest", entry.digest);
    if (entry.copy) entry.copy->write(json.key("copy"));
    if (entry.unsure) entry.unsure->write(json.key("unsure"));
    json.end_object();
  };
  return json.key("delivered").list(ledger.entries, write, 1).end_object().take_line();
}

}  // namespace almanac
