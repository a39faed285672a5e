#pragma once

#include "common/formats/ledgers/ledger.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

// In a folder of results, the ledgers lie in the draft of this name.
constexpr const char* kLedgerFolder = "delivered";

std::vector<Ledger> read_ledgers(const Path& folder);
Ledger parse_ledger(SourceText source);
std::string ledger_to_json(const Ledger& ledger);

}  // namespace almanac
