#pragma once

#include "common/model/timetable.hpp"

namespace almanac {

// A series as a timetable shows it: once, with its exceptions.
struct SeriesSummary {
  struct Exception {
    std::string date;
    std::string what;  // "moved to Thu 11 Feb 2027 09:00: Pia is away", "skipped: ..." or "without Pia"
    const Timetable::Entry* occurrence = nullptr;
  };

  std::string id;
  std::string days;   // "Tuesdays"
  std::string times;  // "10:00-11:00"
  std::string span;   // "26 times from Tue 2 Feb 2027"
  // An occurrence with the usual people and room; or if none has a place, one that says why.
  const Timetable::Entry* usual = nullptr;
  std::vector<Exception> exceptions;
};

// In order of their standing times. A series with no occurrence to place is left out. The timetable must outlive them.
std::vector<SeriesSummary> summarise_series(const Timetable& timetable);

}  // namespace almanac
