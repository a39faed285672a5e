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

Invite read_invite(const JsonField& item);
std::vector<Invite> read_invites(const JsonField& list);
void write_invite(JsonWriter& json, const Invite& invite);
void write_invites(JsonWriter& json, const std::vector<Invite>& invites);

// What the next version of the plan needs in order to recognise these meetings, and what `publish` needs.
void write_record(JsonWriter& json, const Timetable& timetable, const Schedule& schedule);

Day read_day(const JsonField& field);
Seconds read_utc(const JsonField& field);
Priority read_priority(const JsonField& field);

}  // namespace almanac
