#pragma once

#include <string>

#include "common/model/instance.hpp"
#include "common/support/files.hpp"
#include "proto/config.pb.h"

namespace almanac {

constexpr std::uint32_t kConfigVersion = 1;

// Reads a process's configuration: JSON, or the binary form in which the launcher hands it over.
proto::NodeConfig read_config(const Path& path);

std::string config_to_json(const proto::NodeConfig& config);

void set_offers(proto::OwnerShare::Invitation& invitation, const std::vector<Offer>& open);

bool is_sound(const proto::Calendar& calendar);
Calendar calendar_of(const proto::Calendar& calendar);
inline Calendar calendar_of(const proto::NodeConfig& config) { return calendar_of(config.calendar()); }

}  // namespace almanac
