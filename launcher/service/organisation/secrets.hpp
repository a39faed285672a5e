#pragma once

#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/keeper.hpp"
#include "launcher/service/organisation/patch.hpp"

namespace almanac::service {

// The addresses that the service fetches, and what each may use.
//
// Invariant: a password is stored only sealed, and for the one address that it was entered with. An address is trusted
// with the netrc file and with private hosts only if an administrator gave it for that very person or room.

// Takes passwords out of the addresses that a request has changed, and keeps them and its secret in `entity.internal`.
// `entity` still has its old keys.
void take_in_addresses(EntityKind kind, Patched& patched, bool is_by_an_administrator, const Vault& vault,
                       Entity& entity);

void trust_addresses(Entity& entity);
bool is_trusted(const Entity& entity, const std::string& address);

Permit permit_for(const Staff& staff, const Entity* owner, const std::string& address, const Vault& vault);

// Those options, with the permits of the organisation as it is at each request.
NetworkOptions with_permits(NetworkOptions options, Keeper& keeper, std::stop_token stop);

}  // namespace almanac::service
