#include "launcher/store/sqlite/credentials.hpp"

#include <array>

#include "common/support/lists.hpp"
#include "launcher/store/sqlite/vault.hpp"

namespace almanac {
namespace {

constexpr std::array<std::string_view, 4> kCredentialKinds{"session", "token", "sign-in link", "set-up link"};
constexpr std::int64_t kMostOfAKind = 50;

std::string_view name_of(Credential::Kind kind) { return kCredentialKinds.at(static_cast<std::size_t>(kind)); }

// The condition's values follow the time.
std::vector<Credential> valid_where(ReadTransaction& sql, const std::string& condition, SqlValues values) {
  const std::string query =
      "SELECT kind, person, label, made, lifetime, id FROM credentials WHERE made + lifetime > ? AND " + condition;
  return mapped(sql.rows(query, values), [](const SqlRow& row) {
    const auto kind =
        static_cast<Credential::Kind>(std::ranges::find(kCredentialKinds, row[0]) - kCredentialKinds.begin());
    return Credential{kind, row[1], row[2], row.number(3), row.number(4), row[5]};
  });
}

}  // namespace

Seconds Credential::usual_lifetime(Kind kind) {
  constexpr std::array kLifetimes{30 * kDay, 365 * kDay, 30 * kMinute, kDay};
  return kLifetimes.at(static_cast<std::size_t>(kind));
}

std::string issue(WriteTransaction& sql, Credential& credential) {
  std::string token = random_text(32);
  credential.id = random_text(8);
  const SqlValue made = credential.made ? SqlValue(*credential.made) : SqlValue(std::nullopt);
  sql.run("INSERT INTO credentials VALUES(?, ?, ?, ?, ?, ?, ?)",
          {credential.id, hash_of_token(token), name_of(credential.kind), credential.person, credential.label, made,
           credential.lifetime});
  sql.run(
      "DELETE FROM credentials WHERE rowid IN (SELECT rowid FROM credentials WHERE person = ? AND kind = ? ORDER BY "
      "rowid DESC LIMIT -1 OFFSET ?)",
      {credential.person, name_of(credential.kind), kMostOfAKind});
  return token;
}

std::optional<Credential> find_credential(ReadTransaction& sql, const std::string& token, Seconds now) {
  const std::vector<Credential> found = valid_where(sql, "hash = ?", {now, hash_of_token(token)});
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::vector<Credential> credentials_of(ReadTransaction& sql, const std::string& person, Credential::Kind kind,
                                       Seconds now) {
  return valid_where(sql, "person = ? AND kind = ? ORDER BY rowid", {now, person, name_of(kind)});
}

void end_credential(WriteTransaction& sql, const std::string& id) {
  sql.run("DELETE FROM credentials WHERE id = ?", {id});
}

void end_credentials(WriteTransaction& sql, const std::string& person, Credential::Kind kind) {
  sql.run("DELETE FROM credentials WHERE person = ? AND kind = ?", {person, name_of(kind)});
}

void end_all_credentials(WriteTransaction& sql, const std::string& person) {
  sql.run("DELETE FROM credentials WHERE person = ?", {person});
  sql.run("DELETE FROM replies WHERE person = ?", {person});
}

void settle_credentials(WriteTransaction& sql, Seconds now) {
  sql.run("UPDATE credentials SET made = ? WHERE made IS NULL", {now});
  sql.run("DELETE FROM credentials WHERE made + lifetime <= ?", {now});
  sql.run("DELETE FROM replies WHERE made < ?", {now - kDay});
}

void copy_credentials(ReadTransaction& from, WriteTransaction& to) {
  to.run("DELETE FROM credentials");
  for (const SqlRow& row : from.rows("SELECT * FROM credentials ORDER BY rowid"))
    to.run("INSERT INTO credentials VALUES(?, ?, ?, ?, ?, nullif(?, ''), ?)",
           {row[0], row[1], row[2], row[3], row[4], row[5], row[6]});
}

std::optional<std::string> earlier_reply(ReadTransaction& sql, const std::string& person, const std::string& key) {
  return sql.text("SELECT reply FROM replies WHERE person = ? AND key = ?", {person, key});
}

void keep_reply(WriteTransaction& sql, const std::string& person, const std::string& key, const std::string& reply,
                Seconds now) {
  sql.run("INSERT INTO replies VALUES(?, ?, ?, ?)", {person, key, now, reply});
}

}  // namespace almanac
