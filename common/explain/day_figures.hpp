#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"

namespace almanac {

// What a schedule does to one person's days. Only days with a meeting count, but in those their own events do too.
struct DayFigures {
  // The most of something, and the first slot of the day that has it.
  struct Peak {
    Slot slots = 0;
    Slot day = 0;
  };

  int meetings = 0;
  Slot booked = 0;
  Peak longest_day;
  Peak longest_run;   // Of those that a meeting is part of.
  Peak longest_wait;  // In all of one day. Only of one who minds waiting.
  int lunches_lost = 0;
  Slot avoided = 0;  // Booked slots in hours that they avoid.
};

// For one without workdays, the days are the calendar's, and only meetings count.
IdVector<PersonId, DayFigures> day_figures_of(const Instance& instance, const Placements& placements);

// An answer to what people first ask of a schedule: {"Longest run", "3 hours", "Mara, Tue 2 Feb 2027"}.
struct Highlight {
  std::string topic;
  std::string figure;
  std::string who;
};

// A topic that concerns nobody, such as waiting where there is no visitor, is left out.
std::vector<Highlight> highlights_of(const Instance& instance, const IdVector<PersonId, DayFigures>& figures);

}  // namespace almanac
