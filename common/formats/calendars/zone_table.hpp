#pragma once

#include <map>
#include <string>

#include "common/formats/calendars/content_lines.hpp"
#include "common/formats/calendars/zone.hpp"

namespace almanac {

// What each TZID of a file means: the VTIMEZONE of its own VCALENDAR, wherever in it that stands, or else a known zone.
class ZoneTable {
 public:
  using Zones = std::map<std::pair<std::size_t, std::string>, Zone>;

  ZoneTable(std::string file, Zones& zones) : file_(std::move(file)), zones_(zones) {}

  void begin_calendar(std::size_t number) { calendar_ = number; }

  // Every line from BEGIN:VTIMEZONE to its END.
  void take_definition(const ContentLine& line);

  // The zone has its rules once the calendar has ended.
  const Zone* refer(const std::string& id, std::size_t line);
  void end_calendar();

 private:
  struct Definition {
    std::size_t line = 0;
    std::string id;
    std::string text;
    std::size_t starts = 0;
    std::size_t offsets = 0;
    std::size_t observances = 0;
    std::size_t rules = 0;
    bool runs_away = false;
  };

  Zone resolve(const std::string& id, std::size_t line) const;

  std::string file_;
  Zones& zones_;
  std::size_t calendar_ = 0;
  Definition open_;
  std::map<std::string, Definition> definitions_;  // By id in lower case.
  std::map<std::string, std::size_t> first_use_;
};

}  // namespace almanac
