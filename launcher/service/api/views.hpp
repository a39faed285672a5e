#pragma once

#include "launcher/service/api/call.hpp"
#include "launcher/store/sqlite/audit_log.hpp"

namespace almanac::service {

// What replies show of an organisation to the call's caller.

Json view_of(const Call& call, const Snapshot& snapshot, EntityKind kind, const Entity& entity);

// Of one that they may not see, it has only the id and the state.
Json view_of(const Call& call, const Snapshot& snapshot, const MeetingCase& meeting);

Json view_of(const Call& call, const AuditEntry& entry);
Json view_of(const Call& call, const Credential& credential);
Json view_of_occurrence(const Invite& invite);

// What a trial would do to a meeting; `to` is unset if it would lose its place. Of a meeting that the caller may not
// see, it says only whether that keeps a place.
Json view_of_move(const Call& call, const std::string& id, std::optional<Seconds> from, std::optional<Seconds> to);

// With its ETag, and with its Location if the status is 201. Nothing if there is no such entity.
std::optional<Reply> reply_with(const Call& call, const Snapshot& snapshot, EntityKind kind, const std::string& id,
                                int status = 200);

// The last part of a person's secret address.
std::string feed_token_of(const Entity& person, const Vault& vault);

// The main one first.
std::vector<std::string> rooms_of(const Invite& invite);

}  // namespace almanac::service
