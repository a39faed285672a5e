#pragma once

#include "common/time/civil_time.hpp"
#include "launcher/store/sqlite/database.hpp"

namespace almanac {

// Something that proves who is asking. Only a hash of its token is stored.
struct Credential {
  enum class Kind : std::uint8_t { session, token, sign_in_link, set_up_link };

  static Seconds usual_lifetime(Kind kind);

  Kind kind = Kind::session;
  std::string person;  // By id. A set-up link has none.
  std::string label;
  std::optional<Seconds> made;  // Unset if it was made while no service ran. It then counts from the next start.
  Seconds lifetime = usual_lifetime(kind);
  std::string id;
};

// Sets its id, and returns its token. Of one person's credentials of a kind, only the newest 50 are kept.
std::string issue(WriteTransaction& sql, Credential& credential);

// Nothing if there is none, or it has expired.
std::optional<Credential> find_credential(ReadTransaction& sql, const std::string& token, Seconds now);
std::vector<Credential> credentials_of(ReadTransaction& sql, const std::string& person, Credential::Kind kind,
                                       Seconds now);

void end_credential(WriteTransaction& sql, const std::string& id);
void end_credentials(WriteTransaction& sql, const std::string& person, Credential::Kind kind);
void end_all_credentials(WriteTransaction& sql, const std::string& person);

// Starts the time of those that wait for it, and deletes those that have expired.
void settle_credentials(WriteTransaction& sql, Seconds now);

// Takes over all of another database's, in place of its own.
void copy_credentials(ReadTransaction& from, WriteTransaction& to);

// What a person was answered under an Idempotency-Key. It is kept for a day.
std::optional<std::string> earlier_reply(ReadTransaction& sql, const std::string& person, const std::string& key);
void keep_reply(WriteTransaction& sql, const std::string& person, const std::string& key, const std::string& reply,
                Seconds now);

}  // namespace almanac
