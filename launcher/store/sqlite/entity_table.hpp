#pragma once

#include "launcher/store/sqlite/database.hpp"

namespace almanac {

// A person, a meeting or the like, as the API's keys. The store does not look into the two JSON texts.
struct StoredEntity {
  std::string kind;
  std::string id;
  std::int64_t made = 0;
  std::int64_t version = 0;
  std::string keys;
  std::string internal;
};

// In the order in which they were made.
std::vector<StoredEntity> load_entities(ReadTransaction& sql);
void save_entity(WriteTransaction& sql, const StoredEntity& entity);
void delete_entity(WriteTransaction& sql, const std::string& kind, const std::string& id);

// A retired meeting's JSON says `since` when it is, and the ids of its `insiders`.
void delete_retired_before(WriteTransaction& sql, std::int64_t time);

// Those that nobody else was in, with their history.
void delete_retired_of(WriteTransaction& sql, const std::string& person);

}  // namespace almanac
