#pragma once

#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// Writes a new name into all that use the old one of a person, group, room or office. Pass an empty one to take the
// name out of meetings, groups and assistants.
//
// The meetings keep their versions, since the change to the staff has all of them planned.
void replace_name(Amendment& change, StaffEntities& entities, EntityKind kind, const std::string& old,
                  const std::string& name);

}  // namespace almanac::service
