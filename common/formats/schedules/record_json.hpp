#pragma once

#include <vector>

#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/record/record.hpp"

// A schedule file as the starting point of another run.
namespace almanac {

Record parse_record(const SourceText& source);
Record read_record_from(const JsonField& root);

// A schedule file with no figures and no reasons: just what `parse_record` reads. The record may be a part of one.
std::string record_to_json(const Record& record);

std::map<std::string, std::string> read_passed_over(const JsonField& root);
Invite read_invite(const JsonField& item);
std::vector<Invite> read_invites(const JsonField& list);
void write_invite(JsonWriter& json, const Invite& invite);
void write_invites(JsonWriter& json, const std::vector<Invite>& invites);

// What the next version of the plan needs in order to recognise these meetings, and what `publish` needs.
void write_plan_part(JsonWriter& json, const Record& record, const std::vector<Invite>& past);

Note read_note(const JsonField& item);
void write_note(JsonWriter& json, const Note& note);

Day read_day(const JsonField& field);
Seconds read_utc(const JsonField& field);
Priority read_priority(const JsonField& field);

}  // namespace almanac
