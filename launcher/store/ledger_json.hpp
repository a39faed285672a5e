#pragma once

#include "launcher/store/ledger.hpp"

namespace almanac {

Ledger read_ledger(const Path& file);
std::string ledger_to_json(const Ledger& ledger);

}  // namespace almanac
