#pragma once

#include <vector>

#include "common/formats/json/json_field.hpp"
#include "common/model/instance.hpp"

// What instances and people's own files have in common.
namespace almanac {

// The object's "starts" and "preferences", in order of start.
std::vector<Offer> read_offers(const JsonField& object, Slot slots);

// One of the object's lists of slots, ascending; none if it is left out.
std::vector<Slot> read_slots(const JsonField& object, std::string_view key, Slot slots);

}  // namespace almanac
