#include "common/formats/schedule_csv.hpp"

#include <algorithm>

#include "common/display/time_text.hpp"
#include "common/planning/invites.hpp"
#include "common/support/text.hpp"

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

std::vector<std::string> csv_row(const Instance& instance, const Meeting& meeting, const Placement& placement) {
  const Calendar& calendar = instance.calendar;
  std::vector<std::string> row{meeting.id};
  if (const std::optional<Slot> start = placement.start; start && calendar.dates) {
    const Interval time = time_of(calendar, meeting, *start);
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
  std::vector<std::string> present;
  std::vector<std::string> absent;
  for (const Attendee& attendee : meeting.attendees) {
    (!placement.start || placement.includes(attendee.person) ? present : absent)
        .push_back(instance.people[attendee.person].id);
  }
  row.insert(row.end(), {joined(present), joined(absent), placement.room ? instance.rooms[*placement.room].id : "",
                         instance.locations[meeting.location], placement.reason});
  return row;
}

}  // namespace

std::string schedule_to_csv(const Instance& instance, const Placements& placements) {
  std::vector<MeetingId> order;
  for (const MeetingId id : instance.meetings.ids()) order.push_back(id);
  std::ranges::stable_sort(order, {}, [&](MeetingId id) { return placements[id].start.value_or(INT32_MAX); });
  // Without the byte-order mark, Excel reads it in the system's old code page.
  std::string csv = "\xEF\xBB\xBFtitle,date,from,to,zone,begins,ends,attendees,absent,room,location,reason\r\n";
  for (const MeetingId id : order) {
    std::vector<std::string> cells = csv_row(instance, instance.meetings[id], placements[id]);
    std::ranges::transform(cells, cells.begin(), csv_cell);
    csv += joined(cells, ",") + "\r\n";
  }
  return csv;
}

}  // namespace almanac
