#pragma once

#include "launcher/connectors/connector.hpp"

namespace almanac {

// Sends invitations by mail.
std::unique_ptr<Connector> mail_connector();

}  // namespace almanac
