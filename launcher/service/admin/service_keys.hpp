#pragma once

#include "common/formats/results/deliveries.hpp"
#include "launcher/service/organisation/snapshot.hpp"
#include "launcher/store/told.hpp"

namespace almanac::service {

// What an export has beside its plan, and an import reads there: the keys that are the service's own, such as who is an
// administrator and which meetings are private.

constexpr const char* kServiceKeysFile = "service.json";

Json service_keys_of(const Snapshot& snapshot);

// An empty object if the folder has no such file. Throws InputError.
Json read_service_keys(const Path& folder);

// Gives an entity those of its own. One that is not in the file has had all its addresses from an administrator.
void add_service_keys(const Json& all, EntityKind kind, Entity& entity);

// A sync and the service tell different people of a problem. So across the border between them, each problem that the
// record has counts as told. By address.
void count_problems_as_told(const Record& record, const Deliveries& deliveries, std::map<std::string, Told>& told);

}  // namespace almanac::service
