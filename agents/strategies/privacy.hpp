#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/problem/problem.hpp"
#include "proto/settings.pb.h"

namespace almanac {

// What a person tells one meeting in place of their open offers. `secret` is the person's own seed.
std::vector<Offer> released_offers(std::vector<Offer> open, const proto::PrivacySettings& privacy,
                                   const Calendar& calendar, Slot length, std::uint64_t secret,
                                   std::string_view meeting);

// Whether released offers can differ from the true ones.
bool distorts_values(const proto::PrivacySettings& privacy);

// One mode, to be merged into the settings. The error lists the modes.
proto::PrivacySettings parse_privacy_mode(const std::string& mode);

// The modes as the user writes them: "ranking", "noise:0.1".
std::vector<std::string> privacy_modes(const proto::PrivacySettings& privacy);

}  // namespace almanac
