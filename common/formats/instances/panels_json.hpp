#pragma once

// An instance's "panels": which meetings must have different people, and which the same.

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/model/instance.hpp"
#include "common/support/name_index.hpp"

namespace almanac {

// The instance must have its people and its meetings.
void read_panels(const JsonField& list, const NameIndex<MeetingId>& meetings, const NameIndex<PersonId>& people,
                 Instance& instance);
// It writes nothing if there are none.
void write_panels(JsonWriter& json, const Instance& instance);

}  // namespace almanac
