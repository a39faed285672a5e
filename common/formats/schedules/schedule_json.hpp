#pragma once

#include <string>
#include <vector>

#include "common/formats/json/json_writer.hpp"
#include "common/model/schedule.hpp"
#include "common/model/timetable.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

constexpr int kScheduleVersion = 1;

// `timetable` gives the schedule's placements their names.
std::string schedule_to_json(const Timetable& timetable, const Schedule& schedule);

// Parts of that file which the report shows too.
void write_changes(JsonWriter& json, const std::vector<Change>& changes);
void write_progress(JsonWriter& json, const std::vector<Standing>& progress);

struct ScheduleFile {
  Schedule schedule;
  std::vector<std::string> mismatches;  // Meetings, people and rooms that the file and the instance disagree on.
};

ScheduleFile parse_schedule(const SourceText& source, const Instance& instance);
ScheduleFile read_schedule(const Path& path, const Instance& instance);

// Refuses one that does not fit the instance.
Schedule read_valid_schedule(const Path& path, const Instance& instance);

}  // namespace almanac
