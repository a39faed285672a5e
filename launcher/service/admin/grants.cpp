#include "launcher/service/admin/grants.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/service/admin/takeover.hpp"
#include "launcher/service/work/sign_in_mail.hpp"
#include "launcher/store/sqlite/audit_log.hpp"
#include "launcher/store/sqlite/credentials.hpp"
#include "launcher/store/sqlite/entity_table.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

std::string id_of_address(ReadTransaction& sql, const std::string& email) {
  std::vector<std::string> known;
  for (const StoredEntity& stored : load_entities(sql)) {
    if (stored.kind != name_of(EntityKind::person)) continue;
    const std::string address = text_at(Json::parse(stored.keys), "email");
    if (!address.empty() && folded(address) == folded(email)) return stored.id;
    known.push_back(address);
  }
  throw InputError("nobody has the address {}.{} Give that of a person in the service.", in_quotes(email),
                   suggestion(email, known));
}

// Returns the token, and the address of the service.
std::pair<std::string, std::string> grant(const Path& data, const std::string& email, Credential::Kind kind) {
  DataFolder folder(data, DataFolder::Use::beside);
  WriteTransaction sql(folder.database());
  Credential credential{kind, id_of_address(sql, email), "launcher admin"};
  if (const std::optional<Clock> clock = clock_of_service(data)) credential.made = clock->now();
  std::pair granted(issue(sql, credential), get(sql, Shelf::facts, "site").value_or("http://127.0.0.1:8080"));
  add_to_audit_log(sql, {credential.made.value_or(std::time(nullptr)), "",
                         kind == Credential::Kind::token ? "was given a token by launcher admin"
                                                         : "was given a link by launcher admin",
                         name_of(EntityKind::person), credential.person, "{}"});
  sql.commit();
  return granted;
}

}  // namespace

std::string grant_token(const Path& data, const std::string& email) {
  return grant(data, email, Credential::Kind::token).first;
}

std::string grant_sign_in_link(const Path& data, const std::string& email) {
  const auto [token, site] = grant(data, email, Credential::Kind::sign_in_link);
  return sign_in_link(site, token);
}

}  // namespace almanac::service
