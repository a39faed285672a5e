#pragma once

#include <string>
#include <vector>

#include "common/formats/json_field.hpp"
#include "common/model/previous.hpp"

// A schedule file as the starting point of another run.
namespace almanac {

// With dates, a meeting's time is taken from "begins", so the calendar may have changed.
Previous parse_previous(const SourceText& source, const Calendar& calendar);

// As little of a schedule file as `parse_previous` reads.
std::string previous_to_json(const Previous& previous);

std::vector<Invite> read_invites(const JsonField& list);
void append_invites(std::string& json, const std::vector<Invite>& invites);

Seconds read_utc(const JsonField& field);

}  // namespace almanac
