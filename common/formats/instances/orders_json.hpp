#pragma once

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/model/instance.hpp"
#include "common/support/name_index.hpp"

// An instance's "orders".
namespace almanac {

// Into an instance that has its meetings.
void read_orders(const JsonField& list, const NameIndex<MeetingId>& meetings, Instance& instance);
void write_orders(JsonWriter& json, const Instance& instance);

}  // namespace almanac
