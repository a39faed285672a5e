#pragma once

#include <stop_token>

#include "common/problem/solution.hpp"
#include "common/support/errors.hpp"
#include "common/support/notices.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

struct CalendarFile;

// All that the engine is told of the world besides its job, and all that it tells back before it returns. The
// functions are called on the thread that called the engine.
struct Environment {
  enum class Step {
    preparing,  // Nothing would be lost or left behind if the process ended now.
    running,    // There is a best schedule so far to keep, or there are processes or files to tidy up.
  };

  // Asks the run to end. A strategy that has a best schedule so far returns it, marked as cut short. With any other,
  // the engine throws Interrupted.
  std::stop_token stop;
  // Has the engine throw Interrupted, without waiting for a best schedule.
  std::stop_token abandon;

  NoticeSink notice = ignore_notice;
  std::function<void(const Standing&, std::size_t meetings)> progress = [](const Standing&, std::size_t) {};
  std::function<void(Step)> on_step = [](Step) {};

  // The iCalendar text of a calendar that a plan names; may throw InputError. By default it is read from its file.
  std::function<SourceText(const CalendarFile&)> calendars;
  // How far the fetching of calendars has come.
  std::function<void(const std::string&)> status = [](const std::string&) {};

  bool asked_to_end() const { return stop.stop_requested() || abandon.stop_requested(); }
  // Throws Interrupted if the run is to end without a schedule.
  void check(bool has_best_so_far = false) const {
    if (has_best_so_far ? abandon.stop_requested() : asked_to_end()) throw Interrupted("interrupted");
  }
};

}  // namespace almanac
