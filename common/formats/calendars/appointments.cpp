#include "common/formats/calendars/appointments.hpp"

#include <algorithm>
#include <tuple>

#include "common/formats/calendars/content_lines.hpp"
#include "common/formats/calendars/redaction.hpp"
#include "common/formats/invitations/ics_lines.hpp"
#include "common/model/seen_event.hpp"
#include "common/record/calendar_contents.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr const char* kExportAgain = "Export the calendar again.";

// Exchange may write a UID as its own kind of id, in hexadecimal: a header, "vCal-Uid", the number 1, and then the
// UID with a closing 0 (MS-OXCICAL, 2.1.3.1.1.20.26).
std::string unwrapped_uid(std::string_view uid) {
  constexpr std::string_view kMark = "7643616C2D55696401000000";
  const std::size_t at = uid.starts_with("040000008200") ? upper_case(uid).find(kMark) : std::string::npos;
  std::string inner;
  for (std::size_t digit = at + kMark.size(); at != std::string::npos && digit + 2 <= uid.size(); digit += 2) {
    unsigned byte = 0;
    std::from_chars(&uid[digit], &uid[digit] + 2, byte, 16);
    if (byte == 0) break;
    inner += static_cast<char>(byte);
  }
  return inner.ends_with(kUidEnding) ? inner : std::string(uid);
}

class AppointmentReader {
 public:
  AppointmentReader(const SourceText& source, const Zone& owners_zone, std::string owners_address)
      : source_(source),
        owners_zone_(owners_zone),
        owners_address_(std::move(owners_address)),
        zones_(source.name, owners_zone, found_.zones) {}

  Appointments read() {
    ContentLines lines(source_.text);
    while ((line_ = lines.next()) != nullptr) take_line();
    if (!open_.empty()) {
      throw InputError("{}:{}: the file ends inside the {} of line {}, so it was cut off. {}", source_.name,
                       lines.lines_read(), printable(upper_case(open_.back().first)), open_.back().second,
                       kExportAgain);
    }
    if (!has_calendar_) throw InputError("{}:1: the file is empty. {}", source_.name, kExportAgain);
    return std::move(found_);
  }

 private:
  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}:{}: {}", source_.name, line_->number, problem);
  }
  void note_fault(const std::string& problem) {
    if (current_->fault.empty()) current_->fault = fmt::format("{}:{}: {}", source_.name, line_->number, problem);
  }
  void note_unreadable(const char* wanted) {
    note_fault(fmt::format("{} does not hold {}. Correct the line, or export the calendar again.",
                           printable(upper_case(line_->name.substr(0, 20))), wanted));
  }
  void count_item() {
    if (++items_ > limits::kListItems)
      fail(fmt::format("past the limit of {} events and dates in a file. Export fewer years.",
                       with_commas(limits::kListItems)));
  }

  void take_line() {
    const std::string component =
        line_->name == "begin" || line_->name == "end" ? lower_case(line_->value.value_or("")) : "";
    if (open_.empty() && (line_->name != "begin" || component != "vcalendar")) {
      if (!has_calendar_) fail("expected BEGIN:VCALENDAR. Is this an iCalendar (.ics) file?");
      // Servers append comments. A part of a calendar is another matter.
      if (line_->name != "begin" && line_->name != "dtstart" && line_->name != "freebusy") return;
      fail(fmt::format("this stands after the calendar's END. {}", kExportAgain));
    }
    if (open_.size() >= 2 ? open_[1].first == "vtimezone" : component == "vtimezone") zones_.take_definition(*line_);
    if (line_->name == "begin") return begin(component);
    if (line_->name == "end") return end(component);
    const std::string& inside = open_.back().first;
    if (inside == "vavailability") current_ = &found_.availabilities.back().cover;
    if (inside == "vavailability" && line_->name == "priority")
      found_.availabilities.back().priority =
          std::clamp(parse_number<int>(line_->value.value_or("")).value_or(0), 0, 9);
    if (inside == "vevent" || inside == "available" || inside == "vavailability") read_property(*current_);
    if (inside == "vfreebusy" && line_->name == "freebusy" && line_->keyword("fbtype") != "free") read_busy_periods();
    if (open_.size() > 1) return;
    zones_.take_calendar_property(*line_);
    if (line_->name == "prodid" && line_->value.value_or("").find("Microsoft Exchange") != std::string_view::npos)
      found_.is_from_exchange = true;
    if (upper_case(line_->value.value_or("")).find("BEGIN:VEVENT") != std::string::npos)
      fail("the lines after this one are indented, which joins them to it. Remove the indentation.");
    // A DTSTART outside any event means that a BEGIN line above it is damaged.
    if (line_->name == "dtstart") fail(fmt::format("this time belongs to no event. {}", kExportAgain));
  }

  bool is_in_place(const std::string& component) const {
    if (component == "vcalendar") return open_.empty();
    if (component == "available") return open_.back().first == "vavailability";
    return open_.size() == 1 || (component != "vevent" && component != "vfreebusy" && component != "vavailability");
  }

  void begin(const std::string& component) {
    if (!is_in_place(component) || open_.size() >= limits::kNesting)
      fail(fmt::format("the component of line {} has no END before this BEGIN. {}", open_.back().second, kExportAgain));
    open_.emplace_back(component.substr(0, 40), line_->number);
    has_calendar_ = true;
    count_item();
    if (component == "vevent") current_ = &found_.all.emplace_back(Appointment{.line = line_->number});
    if (component == "vavailability") found_.availabilities.push_back({{.line = line_->number}});
    if (component == "available")
      current_ = &found_.availabilities.back().available.emplace_back(Appointment{.line = line_->number});
  }

  void end(const std::string& component) {
    if (component.substr(0, 40) != open_.back().first)
      fail(fmt::format("this END does not match the BEGIN of line {}. {}", open_.back().second, kExportAgain));
    open_.pop_back();
    if (component == "vcalendar") end_calendar();
    if (component == "vevent" || component == "available") end_event(*current_);
    if (component == "vavailability") end_cover(found_.availabilities.back().cover);
  }

  static void give_end_its_zone(Period& period) {
    if (period.end && period.end->floats && !period.end->is_date && !period.start.is_date)
      period.end->zone = period.start.zone;
  }

  void end_event(Appointment& event) {
    if (!event.uid.ends_with(kUidEnding)) event.description = std::string();
    if (event.has_start) return give_end_its_zone(event.period);
    if (event.replaces || !event.busy) return;
    note_fault(fmt::format("the event of line {} has no DTSTART. {}", event.line, kExportAgain));
    event.period.start = {.zone = &owners_zone_, .doubt = kForever};
    event.has_start = true;
  }

  // Without a start or an end, it has none.
  static void end_cover(Appointment& cover) {
    static const Zone utc;
    Period& period = cover.period;
    if (cover.has_start) give_end_its_zone(period);
    if (!std::exchange(cover.has_start, true)) period.start = {.wall_clock = -kForever, .zone = &utc};
    if (!period.end && !period.length) period.end = {.wall_clock = kForever, .zone = &utc};
  }

  // Exchange ends a series of whole days with midnight of its last day in the file's zone, written in UTC.
  void end_calendar() {
    for (; first_of_calendar_ < found_.all.size(); ++first_of_calendar_) {
      Appointment& event = found_.all[first_of_calendar_];
      if (!event.period.start.is_date) continue;
      for (Rule& rule : event.rules) {
        const std::optional<Stamp> until = RecurrenceRule(rule.text).until;
        if (until && !until->floats) rule.last_day = zones_.day_beginning_at(until->wall_clock);
      }
    }
    zones_.end_calendar();
  }

  void read_busy_periods() {
    if (!line_->value) fail(fmt::format("this line has no colon. {}", kExportAgain));
    for_each_item([&](std::string_view item) {
      current_ = &found_.all.emplace_back(Appointment{.line = line_->number, .has_start = true});
      current_->period = period(item);
      if (current_->period.end || current_->period.length) return;
      note_unreadable("periods");
      current_->period.length = {.exact = kForever};
    });
  }

  void read_property(Appointment& event) {
    const std::string& name = line_->name;
    if (!line_->value) {
      // A badly folded description is harmless; a damaged time is not.
      for (const char* vital : {"dtstart", "dtend", "duration;", "rrule", "rdate", "exdate", "recurrence-id"}) {
        if (name.starts_with(vital)) fail(fmt::format("this line has no colon. {}", kExportAgain));
      }
    }
    const std::string_view value = line_->value.value_or("");
    if (value.empty()) return;
    const auto says = [&](const char* property, const char* word) {
      return name == property && equal_ignoring_case(value, word);
    };
    // vCalendar 1.0 writes 1 for TRANSPARENT.
    if (says("transp", "transparent") || says("transp", "1") || says("status", "cancelled") ||
        says("x-microsoft-cdo-busystatus", "free") || says("x-microsoft-cdo-busystatus", "workingelsewhere") ||
        is_owners_refusal(value))
      event.busy = false;
    if (is_owners_refusal(value)) event.is_declined = true;
    if (name == kTitleChecksum) event.title_hash = parse_number<std::size_t>(value).value_or(0);
    if (says("status", "cancelled")) event.is_cancelled = true;
    if (name == "uid") event.uid = unwrapped_uid(value);
    if (name == "summary")
      std::tie(event.has_summary, event.title_hash) = std::pair(true, hash_of_title(ics_unescaped(value)));
    if (name == "description") event.description = value.substr(0, value.starts_with("With ") ? value.size() : 1);
    if (name == "sequence") event.version.first = parse_number<int>(value).value_or(0);
    if (name == "dtstamp") event.version.second = parse_stamp(value).value_or(Stamp{}).wall_clock;
    read_time_property(event, value);
  }

  void read_time_property(Appointment& event, std::string_view value) {
    const std::string& name = line_->name;
    if (name == "dtstart") {
      event.period.start = stamp(value);
      event.has_start = true;
    } else if (name == "dtend") {
      event.period.end = stamp(value);
    } else if (name == "duration") {
      event.period.length = length(value);
    } else if (name == "recurrence-id") {
      event.replaces = stamp(value);
      event.and_future = line_->keyword("range") == "thisandfuture";
    } else if (name == "rrule") {
      count_item();
      event.rules.push_back({upper_case(value), line_->number});
    } else if (name == "rdate") {
      for_each_item([&](std::string_view item) { event.extra.push_back(period(item)); });
    } else if (name == "exdate") {
      for_each_item([&](std::string_view item) { event.excepted.push_back(period(item).start); });
    }
  }

  // iCloud puts an account's path in the value, and the address in EMAIL.
  bool is_owners_refusal(std::string_view value) const {
    if (owners_address_.empty()) return false;
    if (line_->name == kDeclinedChecksum) return parse_number<std::size_t>(value) == hash_of_title(owners_address_);
    const auto is_owner = [&](std::string_view address) {
      return equal_ignoring_case(without_mailto(address), owners_address_);
    };
    return line_->name == "attendee" && line_->keyword("partstat") == "declined" &&
           (is_owner(value) || is_owner(line_->parameter("email").value_or("")));
  }

  Stamp stamp(std::string_view text) {
    static const Zone utc;
    std::optional<Stamp> time = parse_stamp(trimmed(text));
    if (!time) {
      note_unreadable("a date or time such as 20270322T090000");
      time = doubtful_stamp(trimmed(text));
    }
    time->zone = time->is_date ? &owners_zone_ : &utc;
    if (!time->floats || time->is_date) return *time;
    const std::string id = line_->parameter("tzid").value_or("");
    time->zone = zones_.refer(id, line_->number);
    time->floats = id.empty();
    return *time;
  }

  Length length(std::string_view text) {
    const std::optional<Length> read = parse_duration(trimmed(text));
    if (!read) note_unreadable("a duration such as PT1H30M");
    return read.value_or(Length{.exact = kForever});
  }

  Period period(std::string_view text) {
    const std::size_t slash = text.find('/');
    Period read{stamp(text.substr(0, slash))};
    if (slash == std::string_view::npos) return read;
    if (text.find_first_of("Pp", slash) == std::string_view::npos) {
      read.end = stamp(text.substr(slash + 1));
    } else {
      read.length = length(text.substr(slash + 1));
    }
    give_end_its_zone(read);
    return read;
  }

  void for_each_item(const std::function<void(std::string_view)>& take) {
    for (std::string_view rest = *line_->value; !rest.empty();) {
      const std::string_view item = rest.substr(0, rest.find(','));
      rest.remove_prefix(std::min(rest.size(), item.size() + 1));
      count_item();
      if (!trimmed(item).empty()) take(item);
    }
  }

  const SourceText& source_;
  const Zone& owners_zone_;
  std::string owners_address_;
  Appointments found_;
  ZoneTable zones_;
  const ContentLine* line_ = nullptr;
  std::vector<std::pair<std::string, std::size_t>> open_;  // Components, and the lines where they begin.
  bool has_calendar_ = false;
  std::size_t first_of_calendar_ = 0;  // The position of its first event.
  Appointment* current_ = nullptr;     // What properties are being read into.
  std::size_t items_ = 0;
};

}  // namespace

Appointments read_appointments(const SourceText& source, const Zone& owners_zone, const std::string& owners_address) {
  return AppointmentReader(source, owners_zone, owners_address).read();
}

}  // namespace almanac
