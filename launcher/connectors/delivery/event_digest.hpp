#pragma once

#include "launcher/connectors/delivery/ics_component.hpp"

namespace almanac {

// It changes with anything that a calendar's events show. Ledgers hold these, so the way to work one out must stay.
// Release d972443 recorded a mailed event by its digest without the people.
std::string digest_of_events(const IcsComponent& calendar, bool with_people);

}  // namespace almanac
