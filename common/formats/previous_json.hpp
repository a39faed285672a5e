#pragma once

#include <string>
#include <vector>

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/model/previous.hpp"
#include "common/model/timetable.hpp"

// A schedule file as the starting point of another run.
namespace almanac {

// With dates, a meeting's time is taken from "begins", so the calendar may have changed.
Previous parse_previous(const SourceText& source, const Calendar& calendar);

std::vector<Invite> read_invites(const JsonField& list);
void write_invites(JsonWriter& json, const std::vector<Invite>& invites);

// What the next version of the plan needs in order to recognise these meetings.
void write_record(JsonWriter& json, const Timetable& timetable, const std::vector<Invite>& past);

Seconds read_utc(const JsonField& field);
Priority read_priority(const JsonField& field);

}  // namespace almanac
