#pragma once

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/model/timetable.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// A meeting's part in a series, as instances, invitations and the record of a plan hold it:
// `"repeat": "weekly", "series_id": "Leads", "period": "2027-02-01", "standing": {"day": 1, "time": "10:00"}`.
// `id` is the series' id if the object states none.
std::optional<Recurrence> read_recurrence(const JsonField& object, const std::string& id);
void write_recurrence(JsonWriter& json, const std::optional<Recurrence>& series);

// A schedule's list of series.
void write_series(JsonWriter& json, const Timetable& timetable);

// What is wrong with the series of an instance that was read, if anything: the meeting, and the fault with its cure.
std::optional<std::pair<MeetingId, std::string>> fault_in_series(const Instance& instance);

}  // namespace almanac
