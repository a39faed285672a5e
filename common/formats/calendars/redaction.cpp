#include "common/formats/calendars/redaction.hpp"

#include <fmt/format.h>

#include <set>

#include "common/formats/calendars/content_lines.hpp"
#include "common/formats/invitations/ics_lines.hpp"
#include "common/record/calendar_contents.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

std::string text_of_line(const ContentLine& line) {
  return upper_case(line.name) + std::string(line.parameters) + (line.value ? ':' + std::string(*line.value) : "") +
         "\r\n";
}

std::string checksum_line(std::string_view name, std::string_view text) {
  return fmt::format("{}:{}\r\n", upper_case(name), hash_of_title(text));
}

// A damaged line that begins like one of times stays too, so that the reader still refuses it.
bool bears_on_times(const ContentLine& line) {
  static const std::set<std::string> names{"begin",
                                           "end",
                                           "uid",
                                           "sequence",
                                           "dtstamp",
                                           "duration",
                                           "transp",
                                           "status",
                                           "freebusy",
                                           "priority",
                                           "version",
                                           "prodid",
                                           "x-microsoft-cdo-busystatus",
                                           "x-wr-timezone",
                                           "tz",
                                           "daylight",
                                           std::string(kTitleChecksum),
                                           std::string(kDeclinedChecksum)};
  constexpr std::array kBeginnings{"dtstart", "dtend", "rrule", "rdate", "exdate", "recurrence-id"};
  return names.contains(line.name) ||
         std::ranges::any_of(kBeginnings, [&](const char* one) { return line.name.starts_with(one); });
}

std::string redacted_line(const ContentLine& line) {
  const std::string_view value = line.value.value_or("");
  if (line.name == "summary" && !value.empty()) return checksum_line(kTitleChecksum, ics_unescaped(value));
  if (line.name != "attendee" || line.keyword("partstat") != "declined")
    return bears_on_times(line) ? text_of_line(line) : "";
  const std::optional<std::string> email = line.parameter("email");
  return checksum_line(kDeclinedChecksum, without_mailto(value)) +
         (email ? checksum_line(kDeclinedChecksum, without_mailto(*email)) : "");
}

}  // namespace

std::string redacted(std::string_view calendar, const std::function<bool(const std::string& uid)>& is_kept) {
  std::string text;
  std::string whole_event;
  std::size_t event_begins = std::string::npos;
  std::string uid;
  bool is_in_a_zone = false;
  ContentLines lines(calendar);
  while (const ContentLine* line = lines.next()) {
    const auto is = [&](std::string_view name, std::string_view value) {
      return line->name == name && equal_ignoring_case(line->value.value_or(""), value);
    };
    if (is("begin", "vevent")) std::tie(event_begins, whole_event, uid) = std::tuple(text.size(), "", "");
    if (line->name == "uid" && uid.empty()) uid = line->value.value_or("");
    is_in_a_zone = is("begin", "vtimezone") || (is_in_a_zone && !is("end", "vtimezone") && !is("begin", "vevent"));
    text += is_in_a_zone ? text_of_line(*line) : redacted_line(*line);
    if (event_begins == std::string::npos) continue;
    whole_event += text_of_line(*line);
    if (!is("end", "vevent")) continue;
    if (is_kept(uid)) text.erase(event_begins).append(whole_event);
    event_begins = std::string::npos;
  }
  return text;
}

}  // namespace almanac
