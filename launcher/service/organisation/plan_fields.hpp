#pragma once

#include "common/formats/plans/field.hpp"
#include "launcher/service/organisation/entity.hpp"
#include "launcher/service/organisation/rejection.hpp"

namespace almanac::service {

// An entity's keys and a plan's fields are two forms of the same. So the service has no reader of values of its own.

// Without the keys that are the service's own. A key's place is its name after the prefix, as in "people[3].hours".
Field field_of(EntityKind kind, const Entity& entity, const std::string& prefix, Problems& problems);

Json json_of(const Field& field);

// Each with the place of its field.
std::vector<FieldError> errors_in(const Problems& problems);

}  // namespace almanac::service
