#pragma once

#include "launcher/connectors/delivery/publish_job.hpp"
#include "launcher/store/store.hpp"

namespace almanac {

// Brings every recipient up to date with the store's record. One's failure does not hold up the others.
std::vector<Receipt> publish(Store& store, const PublishJob& job, const StatusSink& status);

// The same for the job's folder of results. Throws InputError if that has none, or is in use.
std::vector<Receipt> publish(const PublishJob& job, const StatusSink& status);

}  // namespace almanac
