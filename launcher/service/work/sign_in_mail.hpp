#pragma once

#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/keeper.hpp"
#include "launcher/store/sqlite/credentials.hpp"

namespace almanac::service {

// A link that its person has not asked for, and so may find only days later.
Credential invitation_for(const std::string& person_id, Seconds now);

// Issues a link that signs a person in once, and mails it to them. It goes past the outbox, which would have to store
// the link. Throws if the mail is not taken. `inviter` is empty if they have asked for it themselves.
void mail_sign_in_link(Keeper& keeper, Credential link, const std::string& site, const NetworkOptions& network,
                       const std::string& inviter = "");

std::string sign_in_link(const std::string& site, const std::string& token);

// The organisation's, or "almanac" if it has none.
inline std::string shown_name_of(const Team& team) { return team.name.empty() ? "almanac" : team.name; }

}  // namespace almanac::service
