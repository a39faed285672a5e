#pragma once

#include "launcher/service/organisation/snapshot.hpp"
#include "launcher/store/sqlite/audit_log.hpp"

namespace almanac::service {

// What has happened to one person's meetings: the lines of the audit log that a reader does not know from having
// caused them.

struct NewsItem {
  AuditEntry entry;
  std::string title;  // For someone who has been taken off the meeting, the one that they knew.
  bool is_taken_off = false;
};

// Those after the line of that number, the newest first. The reader is given by id.
std::vector<NewsItem> news_for(ReadTransaction& sql, const Snapshot& snapshot, const std::string& reader,
                               const Entity& person, std::int64_t after, Seconds now);

// The number of the last line that a reader has seen about that person. Both are given by id.
std::int64_t news_read_until(ReadTransaction& sql, const std::string& reader, const std::string& person);
void mark_news_read(WriteTransaction& sql, const std::string& reader, const std::string& person, std::int64_t until);
void forget_news_read_by(WriteTransaction& sql, const std::string& reader);

}  // namespace almanac::service
