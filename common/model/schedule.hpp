#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/model/previous.hpp"
#include "common/problem/solution.hpp"

namespace almanac {

// How a meeting differs from the previous schedule, in words.
struct Change {
  std::string id;
  // "added", "moved" or "cancelled"; "reassigned" if only other people are chosen; "dropped" or "joined" for a guest.
  std::string kind;
  std::string from;
  std::string to;
  std::string why;
  std::string series;  // The id of its series, if it is an occurrence.

  bool operator==(const Change&) const = default;
};

struct Schedule {
  std::string strategy;
  std::uint64_t seed = 0;
  std::vector<std::string> privacy;
  double welfare = 0;
  bool welfare_as_reported = false;  // It is the sum of what the events reported, which privacy modes distort.
  std::optional<double> upper_bound;
  std::uint64_t rounds = 0;
  std::uint64_t messages = 0;
  bool cut_short = false;
  Placements meetings;
  std::vector<Standing> progress;
  std::vector<double> learning_curve;  // Reported welfare of each iteration.
  int revision = 0;                    // How many re-plannings led to it.
  std::vector<Change> changes;
  std::vector<Invite> invites;          // For people's calendars.
  std::vector<Invite> past_invites;     // Sent earlier and left alone, but remembered.
  std::optional<Seconds> recorded_now;  // Only of one that was read from a file: what time it was, if that says so.
  // The score is the welfare, plus the bonuses of the meetings that are placed, less the discomfort. It is unknown to a
  // hub whose people keep their discomfort to themselves.
  std::optional<double> score;
  double discomfort = 0;
  std::optional<double> score_bound;
  // No schedule that places the same meetings has more welfare less discomfort.
  std::optional<double> net_bound;
  std::optional<double> bonus;  // As in `Instance::default_bonus`.

  // By meeting, a digest of its chances, if it has any. See replan/chances.hpp.
  std::map<std::string, std::string> passed_over;
  std::vector<Note> notes;

  bool operator==(const Schedule&) const = default;
};

}  // namespace almanac
