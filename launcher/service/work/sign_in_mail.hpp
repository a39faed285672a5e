#pragma once

#include "launcher/connectors/network/network_options.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// Mails a person a link that signs them in once. It goes past the outbox, which would have to store the link. Throws if
// the mail is not taken.
void mail_sign_in_link(Keeper& keeper, const std::string& person_id, const std::string& site,
                       const NetworkOptions& network);

std::string sign_in_link(const std::string& site, const std::string& token);

}  // namespace almanac::service
