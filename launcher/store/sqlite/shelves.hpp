#pragma once

#include <map>

#include "common/time/civil_time.hpp"
#include "launcher/store/sqlite/database.hpp"

namespace almanac {

// The tables that only keep a text under a key.
enum class Shelf : std::uint8_t { facts, holidays, outcomes, retired, ledgers, told };

std::optional<std::string> get(ReadTransaction& sql, Shelf shelf, const std::string& key);
std::map<std::string, std::string> all_on(ReadTransaction& sql, Shelf shelf);
void put(WriteTransaction& sql, Shelf shelf, const std::string& key, const std::string& value);
void erase(WriteTransaction& sql, Shelf shelf, const std::string& key);

// A fact that is a number. It is 0 until it is set.
std::int64_t get_number(ReadTransaction& sql, const std::string& key);
void put_number(WriteTransaction& sql, const std::string& key, std::int64_t number);

}  // namespace almanac
