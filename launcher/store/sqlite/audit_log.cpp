#include "launcher/store/sqlite/audit_log.hpp"

#include "common/support/lists.hpp"

namespace almanac {
namespace {

// "Al" is not in "Alice is away".
bool has_as_words(const std::string& text, const std::string& words) {
  const auto is_a_letter = [&](std::size_t at) {
    return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
  };
  for (std::size_t at = text.find(words); at != std::string::npos; at = text.find(words, at + 1)) {
    if (!is_a_letter(at - 1) && !is_a_letter(at + words.size())) return true;
  }
  return false;
}

}  // namespace

void add_to_audit_log(WriteTransaction& sql, const AuditEntry& entry) {
  sql.run("INSERT INTO audit VALUES(NULL, ?, ?, ?, ?, ?, ?)",
          {entry.at, entry.actor, entry.action, entry.kind, entry.subject, entry.detail});
}

std::vector<AuditEntry> read_audit_log(ReadTransaction& sql, const AuditQuery& query) {
  // Only plain comparisons can use the index.
  const std::string about = query.kind.empty() || query.subject.empty() ? "?1 IN ('', kind) AND ?2 IN ('', subject)"
                                                                        : "kind = ?1 AND subject = ?2";
  const std::vector<SqlRow> rows =
      sql.rows("SELECT at, actor, action, kind, subject, detail, id FROM audit WHERE " + about +
                   " AND ?3 IN ('', actor) AND id < ?4 AND id > ?6 ORDER BY id DESC LIMIT ?5",
               {query.kind, query.subject, query.actor, query.before, query.most, query.after});
  return mapped(rows, [](const SqlRow& row) {
    return AuditEntry{row.number(0), row[1], row[2], row[3], row[4], row[5], row.number(6)};
  });
}

void delete_audit_before(WriteTransaction& sql, Seconds time) { sql.run("DELETE FROM audit WHERE at < ?", {time}); }

void delete_audit_about(WriteTransaction& sql, const std::string& person, const std::string& name) {
  sql.run("DELETE FROM audit WHERE kind = 'person' AND subject = ? AND action != 'removed'", {person});
  for (const SqlRow& row :
       sql.rows("SELECT id, json_extract(detail, '$.why') AS why FROM audit WHERE instr(why, ?)", {name})) {
    if (has_as_words(row[1], name))
      sql.run("UPDATE audit SET detail = json_remove(detail, '$.why') WHERE id = ?", {row.number(0)});
  }
}

}  // namespace almanac
