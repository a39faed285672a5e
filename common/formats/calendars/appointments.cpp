#include "common/formats/calendars/appointments.hpp"

#include <libical/ical.h>

#include <algorithm>
#include <set>

#include "common/formats/calendars/content_lines.hpp"
#include "common/formats/calendars/zone_table.hpp"
#include "common/model/limits.hpp"
#include "common/model/seen_event.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr const char* kExportAgain = "Export the calendar again.";

class AppointmentReader {
 public:
  AppointmentReader(const SourceText& source, const Zone& owners_zone, std::string owners_address)
      : source_(source),
        owners_zone_(owners_zone),
        owners_address_(std::move(owners_address)),
        zones_(source.name, found_.zones) {}

  Appointments read() {
    ContentLines lines(source_.text);
    while ((line_ = lines.next()) != nullptr) take_line();
    if (!open_.empty()) {
      throw InputError("{}:{}: the file ends inside the {} of line {}, so it was cut off. {}", source_.name,
                       lines.lines_read(), printable(upper_case(open_.back().first)), open_.back().second,
                       kExportAgain);
    }
    if (calendars_ == 0) throw InputError("{}:1: the file is empty. {}", source_.name, kExportAgain);
    return std::move(found_);
  }

 private:
  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}:{}: {}", source_.name, line_->number, problem);
  }
  [[noreturn]] void fail_to_read(const char* wanted) const {
    fail(fmt::format("{} does not hold {}. Correct the line, or export the calendar again.", upper_case(line_->name),
                     wanted));
  }

  void take_line() {
    const std::string component =
        line_->name == "begin" || line_->name == "end" ? lower_case(line_->value.value_or("")) : "";
    if (open_.empty() && (line_->name != "begin" || component != "vcalendar")) {
      fail("expected BEGIN:VCALENDAR. Is this an iCalendar (.ics) file? If it is a .zip, unpack it first.");
    }
    if (open_.size() >= 2 ? open_[1].first == "vtimezone" : component == "vtimezone") zones_.take_definition(*line_);
    if (line_->name == "begin") return begin(component);
    if (line_->name == "end") return end(component);
    if (open_.back().first == "vevent") read_property(found_.all.back());
    if (open_.back().first == "vfreebusy" && line_->name == "freebusy" && line_->keyword("fbtype") != "free") {
      for (const Period& period : periods())
        found_.all.push_back({.line = line_->number, .has_start = true, .period = period});
    }
    // A DTSTART outside any event means that a BEGIN line above it is damaged.
    if (open_.size() == 1 && line_->name == "dtstart")
      fail(fmt::format("this time belongs to no event. {}", kExportAgain));
  }

  void begin(const std::string& component) {
    const bool in_place = component == "vcalendar"
                              ? open_.empty()
                              : (component != "vevent" && component != "vfreebusy") || open_.size() == 1;
    if (!in_place || open_.size() >= limits::kNesting)
      fail(fmt::format("the component of line {} has no END before this BEGIN. {}", open_.back().second, kExportAgain));
    open_.emplace_back(component.substr(0, 40), line_->number);
    if (component == "vcalendar") zones_.begin_calendar(++calendars_);
    if (component == "vevent") found_.all.push_back({.line = line_->number});
  }

  void end(const std::string& component) {
    if (component.substr(0, 40) != open_.back().first)
      fail(fmt::format("this END does not match the BEGIN of line {}. {}", open_.back().second, kExportAgain));
    open_.pop_back();
    if (component == "vcalendar") zones_.end_calendar();
    if (component == "vevent" && !found_.all.back().uid.ends_with(kUidEnding)) found_.all.back().description.clear();
    if (component == "vevent" && found_.all.back().busy && !found_.all.back().has_start &&
        !found_.all.back().replaces) {
      fail(fmt::format("the event of line {} has no DTSTART. {}", found_.all.back().line, kExportAgain));
    }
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
    if (says("transp", "transparent") || says("status", "cancelled") || says("x-microsoft-cdo-busystatus", "free") ||
        (name == "attendee" && is_owners_refusal(value)))
      event.busy = false;
    if (name == "uid") event.uid = value;
    if (name == "summary") event.has_summary = true;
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
      event.rules.push_back({upper_case(value), line_->number});
    } else if (name == "rdate") {
      for (const Period& period : periods()) event.extra.push_back(period);
    } else if (name == "exdate") {
      for (const Period& period : periods()) event.excepted.push_back(period.start);
    }
  }

  bool is_owners_refusal(std::string_view address) const {
    if (equal_ignoring_case(address.substr(0, 7), "mailto:")) address.remove_prefix(7);
    return !owners_address_.empty() && equal_ignoring_case(address, owners_address_) &&
           line_->keyword("partstat") == "declined";
  }

  Stamp stamp(std::string_view text) {
    static const Zone utc;
    std::optional<Stamp> time = parse_stamp(trimmed(text));
    if (!time) fail_to_read("a date or time such as 20270322T090000");
    time->zone = time->floats ? &owners_zone_ : &utc;
    if (const auto id = line_->parameter("tzid"); id && time->floats && !time->is_date) {
      time->zone = zones_.refer(*id, line_->number);
      time->floats = false;
    }
    return *time;
  }

  Length length(std::string_view text) const {
    const icaldurationtype parsed = icaldurationtype_from_string(upper_case(trimmed(text)).c_str());
    constexpr Seconds kMostDays = 3'000'000;
    const Length read{Seconds{parsed.weeks} * 7 + parsed.days,
                      parsed.hours * kHour + parsed.minutes * kMinute + parsed.seconds};
    if (icaldurationtype_is_bad_duration(parsed) != 0 || read.days > kMostDays)
      fail_to_read("a duration such as PT1H30M");
    return parsed.is_neg != 0 ? Length{} : read;
  }

  std::vector<Period> periods() {
    std::vector<Period> list;
    if (!line_->value) fail_to_read("a colon");
    for (const std::string& item : split(*line_->value, ',')) {
      if (trimmed(item).empty()) continue;
      const std::size_t slash = item.find('/');
      Period& period = list.emplace_back(Period{stamp(item.substr(0, slash))});
      if (slash == std::string::npos && line_->name == "freebusy") fail_to_read("periods");
      if (slash == std::string::npos) continue;
      if (item.find_first_of("Pp", slash) == std::string::npos) {
        period.end = stamp(item.substr(slash + 1));
      } else {
        period.length = length(item.substr(slash + 1));
      }
    }
    return list;
  }

  const SourceText& source_;
  const Zone& owners_zone_;
  std::string owners_address_;
  Appointments found_;
  ZoneTable zones_;
  const ContentLine* line_ = nullptr;
  std::vector<std::pair<std::string, std::size_t>> open_;  // Components, and the lines where they begin.
  std::size_t calendars_ = 0;
};

}  // namespace

Appointments read_appointments(const SourceText& source, const Zone& owners_zone, const std::string& owners_address) {
  return AppointmentReader(source, owners_zone, owners_address).read();
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  const bool in_utc = text.ends_with('Z') || text.ends_with('z');
  if (in_utc) text.remove_suffix(1);
  const bool is_date = text.size() == 8;
  if (!is_date && (text.size() != 15 || (text[8] != 'T' && text[8] != 't'))) return std::nullopt;
  const auto part = [&](std::size_t at, std::size_t digits) {
    return at < text.size() ? parse_number<int>(text.substr(at, digits)).value_or(-1) : 0;
  };
  const std::optional<Seconds> time =
      CivilTime{part(0, 4), part(4, 2), part(6, 2), part(9, 2), part(11, 2), part(13, 2)}.seconds();
  return time ? std::optional(Stamp{*time, is_date, is_date || !in_utc}) : std::nullopt;
}

}  // namespace almanac
