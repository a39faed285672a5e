#include "launcher/service/organisation/secrets.hpp"

#include <curl/curl.h>

#include "common/record/renaming.hpp"
#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "launcher/connectors/network/url.hpp"

namespace almanac::service {
namespace {

// Cuts ":password" out of "scheme://login:password@host", and returns it.
std::string take_password(std::string& address) {
  const std::size_t login = is_address(address) ? address.find("://") + 3 : address.size();
  const std::size_t at = address.rfind('@', address.find_first_of("/?#", login));
  const std::size_t colon = address.find(':', login);
  if (at == std::string::npos || colon >= at) return "";
  const std::string typed = address.substr(colon + 1, at - colon - 1);
  address.erase(colon, at - colon);
  const std::unique_ptr<char, void (*)(void*)> decoded(curl_easy_unescape(nullptr, typed.c_str(), 0, nullptr),
                                                       curl_free);
  return decoded ? decoded.get() : "";
}

// The sealed password of that address, or null. One whose path alone is corrected keeps its password, unless that was
// entered by a member and the correction is an administrator's, or the other way round.
Json password_kept_for(const Entity& entity, const std::string& address, bool is_by_an_administrator) {
  const auto account_of = [](const std::string& one) {
    return one.substr(0, one.find_first_of("/?#", one.find("://") + 3));
  };
  const Json& passwords = value_at(entity.internal, "passwords");
  if (passwords.contains(address) || !is_address(address)) return value_at(passwords, address);
  for (const auto& [old, sealed] : passwords.items()) {
    if (account_of(old) == account_of(address) && is_trusted(entity, old) == is_by_an_administrator) return sealed;
  }
  return {};
}

}  // namespace

void take_in_addresses(EntityKind kind, Patched& patched, bool is_by_an_administrator, const Vault& vault,
                       Entity& entity) {
  const std::string key = kind == EntityKind::settings ? "mail" : "calendar";
  const std::vector<std::string> before = texts_at(entity.keys, key);
  std::vector<std::string> addresses = texts_at(patched.keys, key);
  std::vector<std::string> typed(addresses.size());
  std::ranges::transform(addresses, typed.begin(), take_password);
  if (!patched.secret.empty() && addresses.empty())
    throw Rejection(422, key + "_password", "there is no address for it. Give `" + key + "` too.");
  const auto is_new = [&](const std::string& address) { return !is_in(address, before); };
  const bool has_new = std::ranges::any_of(addresses, is_new);
  Json internal;
  for (std::size_t nth = 0; nth < addresses.size(); ++nth) {
    const std::string& address = addresses[nth];
    if (typed[nth].empty() && (is_new(address) || !has_new)) typed[nth] = patched.secret;
    const Json kept = password_kept_for(entity, address, is_by_an_administrator);
    if (!typed[nth].empty() || !kept.is_null())
      internal["passwords"][address] = typed[nth].empty() ? kept : Json(vault.seal(typed[nth]));
    if (is_new(address) ? is_by_an_administrator : is_trusted(entity, address)) internal["trusted"].push_back(address);
  }
  for (const char* part : {"passwords", "trusted"})
    internal.contains(part) ? void(entity.internal[part] = internal[part]) : void(entity.internal.erase(part));
  if (addresses.empty()) return;
  patched.keys[key] = kind == EntityKind::settings ? Json(addresses.front()) : Json(addresses);
  if (!patched.secret.empty()) patched.changed.push_back(key + "_password");
}

void trust_addresses(Entity& entity) { set_texts(entity.internal, "trusted", texts_at(entity.keys, "calendar")); }

bool is_trusted(const Entity& entity, const std::string& address) {
  return is_in(address, texts_at(entity.internal, "trusted"));
}

Permit permit_for(const Staff& staff, const Entity* owner, const std::string& address, const Vault& vault) {
  Permit permit{.allowed_hosts = texts_at(staff.settings().keys, "allowed_hosts")};
  if (owner == nullptr) return permit;
  permit.is_trusted = owner == &staff.settings() || is_trusted(*owner, address);
  if (const std::optional<std::string> password =
          vault.open(text_at(value_at(owner->internal, "passwords"), address))) {
    const Url url = Url::parse(address);
    permit.passwords = {{url.host, url.login, *password}};
  }
  return permit;
}

NetworkOptions with_permits(NetworkOptions options, Keeper& keeper, std::stop_token stop) {
  options.stop = std::move(stop);
  options.permit = [&keeper](const std::string& name, const std::string& address) {
    const std::shared_ptr<const Staff> staff = keeper.snapshot()->staff;
    if (name.empty()) return permit_for(*staff, &staff->settings(), staff->team.mail_server, keeper.folder().vault());
    const Entity* owner = staff->person_or_room(name);
    return permit_for(*staff, owner != nullptr ? owner : staff->named(EntityKind::former, name_in_person(name)),
                      address, keeper.folder().vault());
  };
  return options;
}

}  // namespace almanac::service
