#pragma once

#include "common/compile/calendars.hpp"
#include "common/compile/layout/layout.hpp"
#include "common/record/record.hpp"

namespace almanac {

struct CompileOptions {
  bool keeps_places = true;         // If not, the record only says what was sent, and meetings are placed afresh.
  std::optional<Record> places;     // An older record, whose places are kept to in place of the record's own.
  std::optional<double> move_cost;  // This and the next two are as in `Instance`.
  std::optional<double> default_bonus;
  bool fetches_on_hosts = false;
  bool takes_lapsed_rows = false;  // Without a record, a row whose dates are all past is otherwise refused.
  NoticeSink notice = ignore_notice;
  NoticeSink notice_of_the_past = ignore_notice;
  bool tidies = false;  // As in `Instance`.
};

// The problem, and the instance that names and explains it.
struct Compiled {
  Instance instance;
  Problem problem;
};

// Turns what people asked for, what has been decided and what their calendars show into the problem to negotiate. It
// reads no file and no clock. `busy_time` is asked only of those who have a calendar. Throws InvalidTeam, or
// InputError.
Compiled compile(const Team& team, std::optional<Record> record, const BusyTime& busy_time, Seconds now,
                 const CompileOptions& options = {});

// Its second half, for an instance that states its offers, and its time in `plan.now`. Throws InputError.
Compiled compile(Instance instance, std::optional<Record> record, const BusyTime& busy_time,
                 const CompileOptions& options = {});

}  // namespace almanac
