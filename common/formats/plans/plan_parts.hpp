#pragma once

#include "common/formats/plans/field.hpp"
#include "common/formats/plans/name_lists.hpp"
#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/plan_context.hpp"
#include "common/team/habits.hpp"
#include "common/team/team.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// The readers of the parts of a plan. Each notes its complaints in the fields' `Problems`, and goes on.

// Reads the plan's `people` and `rooms`, and what it says for all people who say nothing themselves.
void read_people_and_rooms(const Field& root, PlanContext& context, Plan& plan);

// The columns of a spreadsheet of people.
const SheetKind& sheet_of_people();

// "true", "yes", "off" and the like. Throws Misspelling.
bool parse_switch(const std::string& text);
Seconds parse_length_or_off(const std::string& text);  // 0 for "off".

// Those that the entry names, and the others as in `usual`.
DayKeys read_day_keys(const Field& entry, DayKeys usual);

// `field` is a list, or the name of a spreadsheet.
void read_meetings(const Field& field, PlanContext& context, Plan& plan);

// One more meeting for a plan that has been read. `meetings` has the titles and ids that it may name.
Team::Request read_meeting(const Field& entry, const PlanContext& context, const NameSplitter& meetings);

// A meeting's `choose`: "2 of Ana, Raj, Mei", or several such. The field may be null.
std::vector<Team::Pool> read_choose(const Field* field, const NameSplitter& people);

// The `moves` of a meeting, or of the whole plan. The field may be null.
std::optional<Moves> read_moves(const Field* field);

// These four take a field that may be null.
std::optional<Delivery> read_delivery(const Field* field);
std::optional<Quorum> read_quorum(const Field* field);
std::optional<Notify> read_notify(const Field* field);
std::vector<Team::Exception> read_exceptions(const Field* field, DateOrder order);

// A date, perhaps with a time; or in place of the date "today", "tomorrow" or a weekday. Throws Misspelling.
Moment parse_relative_moment(const std::string& text, DateOrder order);

// A meeting's `repeat`; nothing if it has none, or says "no". `daily` is left without days.
std::optional<Repeat> read_repeat(const Field* field);

}  // namespace almanac
