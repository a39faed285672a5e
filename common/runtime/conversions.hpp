#pragma once

#include <optional>
#include <vector>

#include "common/model/instance.hpp"
#include "proto/config.pb.h"

// Every conversion between the model's values and the protobuf messages of a process's configuration.
namespace almanac {

void set_offers(proto::OwnerShare::Invitation& invitation, const std::vector<Offer>& open);

std::vector<Offer> offers_of(const proto::OwnerShare::Invitation& invitation);

// Ranges are lists of a first slot and an end in turn.
std::vector<Slot> slots_in(const google::protobuf::RepeatedField<Slot>& ranges);
bool are_ranges_of_starts(const google::protobuf::RepeatedField<Slot>& ranges, Slot length, const Calendar& calendar);
// `slots` are ascending.
google::protobuf::RepeatedField<Slot> ranges_of(std::span<const Slot> slots);

proto::Recurrence to_message(const Recurrence& series);
// Nothing if the message is empty or makes no sense.
std::optional<Recurrence> recurrence_of(const proto::Recurrence& message);

proto::MeetingFacts facts_of(const MeetingDescription& meeting, const std::string& location);
MeetingDescription description_of(const std::string& id, const proto::MeetingFacts& facts);

// The same slots on the owner's own clock.
Calendar own_calendar_of(const proto::OwnerShare& owner, const proto::NodeConfig& config);

proto::WorkingDays to_message(const WorkingDays& days);
WorkingDays days_of(const proto::OwnerShare& owner);

proto::Plan to_message(const PlanFacts& plan);
PlanFacts plan_of(const proto::NodeConfig& config);

proto::Previous to_message(const Previous& previous);
std::optional<Previous> previous_of(const proto::NodeConfig& config);

proto::Calendar to_message(const Calendar& calendar);
bool is_sound(const proto::Calendar& calendar);
bool is_believable(Seconds time);
Calendar calendar_of(const proto::Calendar& message);
inline Calendar calendar_of(const proto::NodeConfig& config) { return calendar_of(config.calendar()); }

}  // namespace almanac
