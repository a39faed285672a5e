#include "common/formats/invitations/ics_lines.hpp"

#include <algorithm>

#include "common/support/text.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// RFC 5545, 3.3.11. Other control characters have no escape there, and are left out.
std::string ics_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '\\' || c == ';' || c == ',' || c == '\n') escaped += '\\';
    if (c == '\n') escaped += 'n';
    if (static_cast<unsigned char>(c) >= 0x20 ? c != 0x7F : c == '\t') escaped += c;
  }
  return escaped;
}

std::string ics_parameter(std::string text) {
  std::erase_if(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; });
  std::ranges::replace(text, '"', '\'');
  return '"' + text + '"';
}

std::string ics_time(Seconds time) {
  std::string text = utc_text(time);
  std::erase_if(text, [](char c) { return c == '-' || c == ':'; });
  return text;
}

std::string ics_local_time(Seconds wall_clock) { return replaced(ics_time(wall_clock), "Z", ""); }

std::string ics_weekday(int weekday) { return upper_case(kWeekdayNames.at(weekday).substr(0, 2)); }

std::string ics_unescaped(std::string_view value) {
  std::string text;
  bool is_escaped = false;
  for (const char c : value) {
    if (is_escaped || c != '\\') text += is_escaped && (c == 'n' || c == 'N') ? '\n' : c;
    is_escaped = !is_escaped && c == '\\';
  }
  return text;
}

// 3.1: at most 75 bytes a line, and no character is split.
void append_line(std::string& ics, std::string_view line) {
  for (std::size_t room = 75; line.size() > room; room = 74) {
    room = utf8_prefix(line, room).size();
    ics.append(line.substr(0, room)).append("\r\n ");
    line.remove_prefix(room);
  }
  ics.append(line).append("\r\n");
}

}  // namespace almanac
