#pragma once

#include "common/time/civil_time.hpp"
#include "launcher/store/sqlite/database.hpp"

namespace almanac {

// One line of the audit log. People and meetings stand in it by id, so it holds no title and no secret.
struct AuditEntry {
  Seconds at = 0;
  std::string actor;  // Empty for almanac itself.
  std::string action;
  std::string kind;
  std::string subject;
  std::string detail;  // A JSON object.
  std::int64_t id = 0;
};

// An empty text stands for any.
struct AuditQuery {
  std::string kind;
  std::string subject;
  std::string actor;
  std::int64_t before = INT64_MAX;  // By id.
  std::int64_t most = INT64_MAX;
  std::int64_t after = 0;
};

void add_to_audit_log(WriteTransaction& sql, const AuditEntry& entry);

// The newest first.
std::vector<AuditEntry> read_audit_log(ReadTransaction& sql, const AuditQuery& query);

void delete_audit_before(WriteTransaction& sql, Seconds time);

// Takes out what the log says of that person, and each reason that names them.
void delete_audit_about(WriteTransaction& sql, const std::string& person, const std::string& name);

}  // namespace almanac
