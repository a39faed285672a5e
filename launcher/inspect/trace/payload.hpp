#pragma once

#include <string>
#include <vector>

#include "launcher/inspect/trace/trace.hpp"

// Messages for people and for scripts. Both go by protobuf's reflection, so a new strategy's fields show by themselves.
namespace almanac {

// "propose", "start_round", ... by the field number of a message's body.
const std::string& type_name(std::uint32_t type);
std::vector<std::string> type_names();

// "acquire Tue 10:00". Long lists are shortened.
std::string payload_text(const proto::Message& message, const Trace& trace);

// All of it, with values as preferences and agents by name.
std::string payload_json(const proto::Message& message, const Trace& trace);

}  // namespace almanac
