#include "launcher/store/sqlite/entity_table.hpp"

#include "common/support/lists.hpp"

namespace almanac {

std::vector<StoredEntity> load_entities(ReadTransaction& sql) {
  return mapped(
      sql.rows("SELECT kind, id, made, version, keys, internal FROM entities ORDER BY made"),
      [](const SqlRow& row) { return StoredEntity{row[0], row[1], row.number(2), row.number(3), row[4], row[5]}; });
}

void save_entity(WriteTransaction& sql, const StoredEntity& entity) {
  sql.run("INSERT OR REPLACE INTO entities VALUES(?, ?, ?, ?, ?, ?)",
          {entity.kind, entity.id, entity.made, entity.version, entity.keys, entity.internal});
}

void delete_entity(WriteTransaction& sql, const std::string& kind, const std::string& id) {
  sql.run("DELETE FROM entities WHERE kind = ? AND id = ?", {kind, id});
}

void delete_retired_before(WriteTransaction& sql, std::int64_t time) {
  sql.run("DELETE FROM retired WHERE json_extract(value, '$.since') < ?", {time});
}

void delete_retired_of(WriteTransaction& sql, const std::string& person) {
  const std::string alone = " FROM retired WHERE json_extract(value, '$.insiders') = json_array(?)";
  sql.run("DELETE FROM audit WHERE kind = 'meeting' AND subject IN (SELECT key" + alone + ")", {person});
  sql.run("DELETE" + alone, {person});
}

}  // namespace almanac
