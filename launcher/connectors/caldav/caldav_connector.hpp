#pragma once

#include "launcher/connectors/connector.hpp"

namespace almanac {

// Reads and writes CalDAV calendars.
std::unique_ptr<Connector> caldav_connector();

}  // namespace almanac
