#pragma once

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/model/instance.hpp"

namespace almanac {

// A meeting's "choose": `[{"count": 2, "of": ["ana", "raj", "mei"]}]`. Those people are among its "attendees", which
// have been read.
void read_pools(const JsonField& list, const JsonField& attendees, Meeting& meeting);
void write_pools(JsonWriter& json, const Instance& instance, const Meeting& meeting);

}  // namespace almanac
