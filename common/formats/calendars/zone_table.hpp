#pragma once

#include <map>

#include "common/formats/calendars/content_lines.hpp"
#include "common/formats/calendars/stamps.hpp"

namespace almanac {

// What the TZIDs of a file mean. The stamps of its events point to these zones.
struct FileZones {
  // A zone that is not simply what the file says.
  struct Doubt {
    std::string message;
    bool is_fault = false;  // Nothing could be assumed, and the zone is a mere stand-in.
  };

  std::map<std::pair<std::size_t, std::string>, Zone> by_id;  // By VCALENDAR and TZID.
  std::map<const Zone*, Doubt> doubts;
};

// Finds the meaning of each TZID: the VTIMEZONE of its own VCALENDAR, wherever in it that stands, or else a zone that
// is known by that name. So a zone has its rules only once its calendar has ended.
class ZoneTable {
 public:
  ZoneTable(std::string file, Zone owners_zone, FileZones& zones)
      : file_(std::move(file)), owners_zone_(std::move(owners_zone)), zones_(zones) {}

  // Every line from BEGIN:VTIMEZONE to its END.
  void take_definition(const ContentLine& line);
  // Every property of the VCALENDAR itself.
  void take_calendar_property(const ContentLine& line);

  const Zone* refer(const std::string& id, std::size_t line);
  // The zone of times that name none.
  const Zone* floating() { return &zones_.by_id[{calendar_, ""}]; }

  // The day that begins at that instant in one of this calendar's zones, if any does.
  std::optional<Seconds> day_beginning_at(Seconds utc);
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
    std::size_t endless_rules = 0;
    bool runs_away = false;
    Interval changes{kForever, -kForever};  // The first and the last that it lists, on the wall clock.
  };
  struct Meaning {
    Zone zone;
    std::optional<FileZones::Doubt> doubt;
  };

  void note_changes(const ContentLine& line, const std::string& value);
  Meaning resolve(const std::string& id, std::size_t line) const;
  Meaning resolve_by_name(const std::string& id, std::size_t line) const;
  void settle(const std::string& id, Meaning meaning);

  std::string file_;
  Zone owners_zone_;
  FileZones& zones_;
  std::size_t calendar_ = 0;
  Definition open_;
  std::map<std::string, Definition> definitions_;  // By id in lower case.
  std::map<std::string, std::size_t> first_use_;
  std::optional<std::vector<Zone>> defined_;                          // Once `day_beginning_at` has needed them.
  std::optional<std::pair<std::string, std::size_t>> calendar_zone_;  // X-WR-TIMEZONE, and its line.
  std::size_t vcalendar_zone_line_ = 0;                               // Of a TZ, which only vCalendar 1.0 has.
};

}  // namespace almanac
