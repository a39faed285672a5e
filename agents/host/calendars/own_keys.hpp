#pragma once

#include "agents/host/calendars/own_deliveries.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"
#include "proto/config.pb.h"

// A person's own YAML file, with the keys that they would have in a plan. So their hours, likes, rules and wishes can
// stay on their host.
namespace almanac {

bool is_own_keys_name(const std::string& path);

// Makes the person's offers and workdays anew. Each key in the file replaces the plan's, except that days `away` add
// up. `name` is from the command line, and may be empty. Returns the person.
proto::OwnerShare& read_own_keys(const Path& path, const std::string& name, proto::NodeConfig& config,
                                 OwnDeliveries& deliveries, const NoticeSink& notice);

// Gives someone whom the plan gives no calendar a place for one.
proto::CalendarFile& calendar_file_of(proto::OwnerShare& owner, const proto::NodeConfig& config);

}  // namespace almanac
