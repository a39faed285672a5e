#include "common/formats/schedules/series_json.hpp"

#include <set>

#include "common/explain/phrases.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"

namespace almanac {
namespace {

StandingTime read_standing(const JsonField& field, const Repeat& repeat) {
  const std::optional<Seconds> clock = parse_utc(fmt::format("1970-01-01T{}:00Z", field.get("time").string()));
  if (!clock || *clock >= kDay) field.get("time").fail("write a time of day here, as 09:30.");
  return {field.get("day").integer(0, repeat.cycle_days() - 1), *clock};
}

}  // namespace

std::optional<Recurrence> read_recurrence(const JsonField& object, const std::string& id) {
  const std::optional<JsonField> text = object.find("repeat");
  if (!text) return std::nullopt;
  std::optional<Repeat> repeat = Repeat::parse(text->string());
  if (!repeat)
    text->fail(
        R"(write "weekly", "every 2 weeks", "monthly", "every 3 months", "last Friday", or days in order as "Mon, Thu" here.)");
  if (const auto zone = object.find("series_zone")) repeat->zone = zone->name();
  Recurrence series{id, *repeat};
  if (const auto stated = object.find("series_id")) series.id = stated->name();
  if (const auto standing = object.find("standing")) series.standing = read_standing(*standing, *repeat);
  if (const auto period = object.find("period")) {
    const Day day = day_of(parse_utc(period->string() + "T00:00:00Z").value_or(-kDay));
    series.repeat = repeat->counted_from(day);
    series.period = series.repeat.period_of(day);
    if (day < 0 || series.period != day) period->fail("write the first day of one of its periods here, as 2027-02-01.");
  }
  return series;
}

void write_recurrence(JsonWriter& json, const std::optional<Recurrence>& series) {
  if (!series) return;
  json.field("series_id", series->id)
      .field("repeat", series->repeat.text())
      .field_unless_empty("series_zone", series->repeat.zone);
  if (series->period) json.field("period", date_text(*series->period * kDay));
  if (!series->standing) return;
  json.key("standing").begin_object().field("day", series->standing->cycle_day);
  json.field("time", time_of_day_text(series->standing->clock)).end_object();
}

void write_series(JsonWriter& json, const Timetable& timetable) {
  const auto write = [&](const std::vector<const Timetable::Entry*>& occurrences) {
    const MeetingDescription& meeting = occurrences.front()->meeting;
    Recurrence series = *meeting.series;
    series.period.reset();
    write_recurrence(json.begin_object().field("series", meeting.title.empty() ? series.id : meeting.title), series);
    json.field("days", standing_days_text(series)).end_object();
  };
  json.list(timetable.by_series(), write, 2);
}

std::optional<std::pair<MeetingId, std::string>> fault_in_series(const Instance& instance) {
  std::map<std::string, const Meeting*> firsts;
  std::set<std::pair<std::string, Day>> periods;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    if (!meeting.series) continue;
    if (!instance.calendar.dates)
      return {{id, R"(a series needs the instance's "dates". Add them, or remove "repeat".)"}};
    if (meeting.pinned && !meeting.series->period)
      return {{id, R"(a series is pinned by "standing". Give that in place of "pinned".)"}};
    const auto [first, is_first] = firsts.try_emplace(meeting.series->id, &meeting);
    const Recurrence& other = *first->second->series;
    const bool is_new = meeting.series->period && periods.emplace(meeting.series->id, *meeting.series->period).second;
    if (!is_first && (!is_new || !other.period || other.repeat != meeting.series->repeat))
      return {{id, fmt::format(
                       R"(it is of one series with {}. Give both the same "repeat", and each a "period" of its own.)",
                       in_quotes(first->second->id))}};
  }
  for (const Order& order : instance.orders) {
    if (const auto fault = fault_in_order_of_series(instance, order)) return {{order.later, *fault}};
  }
  return std::nullopt;
}

}  // namespace almanac
