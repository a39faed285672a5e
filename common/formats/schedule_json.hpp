#pragma once

#include <string>
#include <vector>

#include "common/formats/source_text.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

constexpr int kScheduleVersion = 1;

void append_changes(std::string& json, const std::vector<Change>& changes);

// The instance need not have the attendees.
std::string schedule_to_json(const Instance& instance, const Schedule& schedule);

struct ScheduleFile {
  Schedule schedule;
  std::vector<std::string> mismatches;  // Meetings, people and rooms that the file and the instance disagree on.
};

ScheduleFile parse_schedule(const SourceText& source, const Instance& instance);
ScheduleFile read_schedule(const Path& path, const Instance& instance);

// Refuses one that does not fit the instance.
Schedule read_valid_schedule(const Path& path, const Instance& instance);

}  // namespace almanac
