#pragma once

#include <optional>
#include <vector>

#include "common/model/instance.hpp"
#include "proto/config.pb.h"

// Between the model and the messages of a configuration.
namespace almanac {

void set_offers(proto::OwnerShare::Invitation& invitation, const std::vector<Offer>& open);

std::vector<Offer> offers_of(const proto::OwnerShare::Invitation& invitation);

proto::MeetingFacts facts_of(const Instance& instance, const Meeting& meeting);
Meeting meeting_of(const std::string& id, const proto::MeetingFacts& facts, LocationId location);

std::optional<Previous> previous_of(const proto::NodeConfig& config);

proto::Calendar to_message(const Calendar& calendar);
bool is_sound(const proto::Calendar& calendar);
Calendar calendar_of(const proto::Calendar& message);
inline Calendar calendar_of(const proto::NodeConfig& config) { return calendar_of(config.calendar()); }

}  // namespace almanac
