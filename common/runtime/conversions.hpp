#pragma once

#include <optional>
#include <vector>

#include "common/problem/order.hpp"
#include "common/problem/problem.hpp"
#include "proto/config.pb.h"

// Conversions between a problem's values and the protobuf messages of a process's configuration.
namespace almanac {

constexpr std::uint32_t kConfigVersion = 2;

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

Gap gap_of(const proto::OwnerShare::Gap& message);
proto::OwnerShare::Gap to_message(const Gap& gap);

proto::WorkingDays to_message(const WorkingDays& days);
WorkingDays days_of(const proto::OwnerShare& owner);

proto::Calendar to_message(const Calendar& calendar);
bool is_sound(const proto::Calendar& calendar);
bool is_believable(Seconds time);
Calendar calendar_of(const proto::Calendar& message);
inline Calendar calendar_of(const proto::NodeConfig& config) { return calendar_of(config.calendar()); }

}  // namespace almanac
