#pragma once

#include "launcher/connectors/connector.hpp"

namespace almanac {

// Reads a calendar that is published as one iCalendar file. It takes any address.
std::unique_ptr<Connector> feed_connector();

}  // namespace almanac
