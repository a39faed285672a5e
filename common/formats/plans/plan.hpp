#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/formats/plans/dated_hours.hpp"
#include "common/formats/plans/day_keys.hpp"
#include "common/formats/plans/problems.hpp"
#include "common/model/instance.hpp"
#include "common/support/source_text.hpp"

// The instance that a person writes. docs/plans.md describes it.
namespace almanac {

// A plan as it was read, before its hours and likes are turned into preferences. docs/plans.md describes the file.
struct Plan {
  // What a person's preferences and workdays are made from.
  struct Member {
    Zone zone;
    Hours hours;
    Hours prefers;
    Hours avoids;
    DayKeys days;
  };
  // When a room is open, if not always.
  struct Opening {
    Zone zone;
    Hours hours;
  };
  // What a meeting's preferences are made from.
  struct Request {
    Interval window;
    std::optional<Seconds> pinned;
    std::string pinned_at;  // "file:line"
    std::string repeat_at;
  };

  Instance instance;  // All but the attendees' offers, people's hours and anyone's busy time.
  IdVector<PersonId, Member> members;
  IdVector<MeetingId, Request> requests;
  std::map<RoomId, Opening> openings;
};

// What reading a plan needs besides its text.
struct PlanSetting {
  Path folder;                          // Its files are found from here.
  std::vector<std::string> strategies;  // The names allowed.
  std::vector<Seconds> earlier_starts;  // Those of the previous schedule, whose grid is kept.
  bool may_have_a_past = false;         // Some of its meetings may have been held.
  // For dates such as `today`. Without it they are refused.
  std::function<Seconds(const Zone&)> now;
  // A spreadsheet's bytes, by its address. Without it, addresses are refused.
  std::function<std::string(const std::string& address)> fetch;
};

// Throws one InputError with all that is wrong in the plan and in its spreadsheets.
Plan read_plan(const SourceText& source, const PlanSetting& setting, Problems& problems);

// Turns hours, likes, wishes and priorities into preferences, workdays and bonuses. Calendar files are not read yet.
Instance instance_of(Plan plan);

}  // namespace almanac
