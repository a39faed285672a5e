#pragma once

#include "common/formats/ledgers/ledger.hpp"

namespace almanac {

// In a folder of results, the ledgers lie in the draft of this name.
constexpr const char* kLedgerFolder = "delivered";

std::vector<Ledger> read_ledgers(const Path& folder);
std::string ledger_to_json(const Ledger& ledger);

}  // namespace almanac
