#include "common/formats/schedules/schedule_csv.hpp"

#include <algorithm>
#include <functional>

#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

// A spreadsheet that is set to split at semicolons or tabs starts a new cell after each, whatever the quotes say.
std::string csv_cell(std::string_view text) {
  std::string cell = "\"";
  bool at_start = true;
  for (const char c : text) {
    if (at_start && (c == '=' || c == '+' || c == '-' || c == '@')) cell += '\'';
    cell.append(c == '"' ? 2 : 1, c);
    at_start = c == ';' || static_cast<unsigned char>(c) < 0x20 || (at_start && (c == ' ' || c == '"'));
  }
  return cell + '"';
}

// One that is there only if some meeting has something in it.
struct FurtherColumn {
  std::string heading;
  std::function<std::string(const Timetable::Entry&)> cell;
};

std::vector<std::string> csv_row(const Timetable& timetable, const Timetable::Entry& entry) {
  const Calendar& calendar = timetable.calendar;
  const MeetingDescription& meeting = entry.meeting;
  std::vector<std::string> row{meeting.id};
  if (const std::optional<Slot> start = entry.start; start && calendar.dates) {
    const Interval time = meeting.time_at(*start, calendar);
    const Seconds ends =
        calendar.wall_clock(*start + meeting.length) - (calendar.utc(*start + meeting.length) - time.ends);
    row.insert(row.end(),
               {date_text(calendar.wall_clock(*start)), clock_text(calendar, *start), utc_text(ends).substr(11, 5),
                calendar.dates->zone, utc_text(time.begins), utc_text(time.ends)});
  } else if (start) {
    row.insert(row.end(), {day_text(calendar, *start), clock_text(calendar, *start),
                           clock_text(calendar, *start + meeting.length)});
  }
  row.resize(7);
  row.insert(row.end(), {joined(timetable.names(entry.attendees)), joined(timetable.names(entry.absent)),
                         entry.rooms_text(), entry.location, entry.reason});
  return row;
}

}  // namespace

std::string schedule_to_csv(const Timetable& timetable) {
  // Without the byte-order mark, Excel reads it in the system's old code page.
  std::string csv = "\xEF\xBB\xBFtitle,date,from,to,zone,begins,ends,attendees,absent,room,location,reason";
  std::vector<FurtherColumn> further{
      {"after", [](const Timetable::Entry& entry) { return joined(entry.meeting.after); }},
      {"series", [](const Timetable::Entry& entry) { return entry.meeting.series ? entry.meeting.series->id : ""; }},
      {"chosen", [&](const Timetable::Entry& entry) { return joined(timetable.names(entry.chosen)); }}};
  std::erase_if(further, [&](const FurtherColumn& column) {
    return std::ranges::all_of(
        timetable.entries, [](const std::string& cell) { return cell.empty(); }, column.cell);
  });
  for (const FurtherColumn& column : further) csv += ',' + column.heading;
  csv += "\r\n";
  for (const Timetable::Entry* entry : timetable.by_start()) {
    std::vector<std::string> cells = csv_row(timetable, *entry);
    for (const FurtherColumn& column : further) cells.push_back(column.cell(*entry));
    std::ranges::transform(cells, cells.begin(), csv_cell);
    csv += joined(cells, ",") + "\r\n";
  }
  return csv;
}

}  // namespace almanac
