#pragma once

#include "common/model/timetable.hpp"
#include "common/runtime/conversions.hpp"

// Conversions of what a bundle tells its host besides the agents' own data.
namespace almanac {

proto::MeetingFacts facts_of(const MeetingDescription& meeting, const std::string& location);
MeetingDescription description_of(const std::string& id, const proto::MeetingFacts& facts);

// The same slots on the owner's own clock.
Calendar own_calendar_of(const proto::OwnerShare& owner, const proto::NodeConfig& config);

proto::Plan to_message(const PlanFacts& plan);
PlanFacts plan_of(const proto::NodeConfig& config);

proto::Previous to_message(const Previous& previous);
std::optional<Previous> previous_of(const proto::NodeConfig& config);

proto::PersonMarks to_message(const PersonMarks& person);
std::vector<PersonMarks> roster_of(const proto::NodeConfig& config);

}  // namespace almanac
