#include "launcher/store/sqlite/shelves.hpp"

#include <array>

#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string table_of(Shelf shelf) {
  constexpr std::array kTables{"facts", "holidays", "outcomes", "retired", "ledgers", "told"};
  return kTables.at(static_cast<std::size_t>(shelf));
}

}  // namespace

std::optional<std::string> get(ReadTransaction& sql, Shelf shelf, const std::string& key) {
  return sql.text("SELECT value FROM " + table_of(shelf) + " WHERE key = ?", {key});
}

std::map<std::string, std::string> all_on(ReadTransaction& sql, Shelf shelf) {
  std::map<std::string, std::string> all;
  sql.for_each("SELECT key, value FROM " + table_of(shelf), {}, [&](SqlRow& row) { all[row[0]] = std::move(row[1]); });
  return all;
}

void put(WriteTransaction& sql, Shelf shelf, const std::string& key, const std::string& value) {
  sql.run("INSERT OR REPLACE INTO " + table_of(shelf) + " VALUES(?, ?)", {key, value});
}

void erase(WriteTransaction& sql, Shelf shelf, const std::string& key) {
  sql.run("DELETE FROM " + table_of(shelf) + " WHERE key = ?", {key});
}

std::int64_t get_number(ReadTransaction& sql, const std::string& key) {
  return parse_number<std::int64_t>(get(sql, Shelf::facts, key).value_or("")).value_or(0);
}

void put_number(WriteTransaction& sql, const std::string& key, std::int64_t number) {
  put(sql, Shelf::facts, key, std::to_string(number));
}

}  // namespace almanac
