#include "common/formats/plans/plan_offices.hpp"

#include <fmt/format.h>

#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/plans/plan_parts.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/support/addresses.hpp"
#include "common/support/limits.hpp"
#include "common/team/unicode.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

SourceText holidays_named(const std::string& text, const PlanContext& context) {
  if (context.holidays) return context.holidays(text);
  if (!is_address(text)) return read_source(context.folder / text, kLargestYamlFile);
  if (const std::optional<std::string> fault = fault_in_web_address(text)) throw InputError("{}", *fault);
  if (!context.fetch) throw InputError("no address can be read here. Save the calendar, and name the file.");
  return decode_source(shown_address(text), context.fetch(text));
}

// A mailed series runs up to a year ahead of a plan whose dates move on.
std::vector<Interval> read_holidays(const Field* list, const Zone& zone, const PlanContext& context) {
  std::vector<Interval> days;
  for (const Field* item : context.dates ? items_of(list) : std::vector<const Field*>()) {
    const Interval window{context.dates->window.begins - 3 * kDay, context.dates->window.ends + 366 * kDay};
    try {
      if (item->scalar())
        std::ranges::copy(days_with_events(holidays_named(item->text, context), zone, window),
                          std::back_inserter(days));
    } catch (const RunError& error) {
      if (!context.holds_back) throw RunError("{}: the holidays could not be read: {}", item->place, error.what());
      item->complain(fmt::format("the holidays could not be read: {}", error.what()));
    } catch (const InputError& error) {
      item->complain(fmt::format("{} `holidays` names a calendar; dates go under `away`.", error.what()));
    }
  }
  return days;
}

}  // namespace

PlanKeys OfficeEntry::under(PlanKeys own) const {
  for (const auto& [key, texts] : keys) {
    if (key == "away" || !own.contains(key)) std::ranges::copy(texts, std::back_inserter(own[key]));
  }
  return own;
}

std::map<std::string, OfficeEntry> read_offices(const Field* offices, MemberReader& members, PlanContext& context,
                                                Team& team) {
  std::vector<std::string> keys{"name", "holidays", "deliver", "notify"};
  std::ranges::copy(member_keys(), std::back_inserter(keys));
  std::map<std::string, OfficeEntry> entries;
  for (const Field* field : items_of(offices)) {
    const bool is_bare = field->kind == Field::Kind::text;  // Just a name.
    const std::size_t before = field->problems->count();
    if (!is_bare && !field->allow_keys(keys)) continue;
    const std::string name = text_of(is_bare ? field : field->require("name"));
    const Team::Person usual = members.read(*field);
    OfficeEntry& entry = entries[folded(name)] = {plan_keys_in(*field)};
    std::vector<Interval> holidays = read_holidays(field->find("holidays"), team.zone_of(usual), context);
    for (const Interval& days : holidays)
      entry.keys["away"].push_back(date_text(days.begins) + " to " + date_text(days.ends - kDay));
    std::ranges::copy(usual.away, std::back_inserter(holidays));
    team.offices.push_back({name, usual.zone, usual.hours, usual.prefers, usual.avoids, merged(std::move(holidays)),
                            usual.days, read_notify(field->find("notify"))});
    entry.delivery = read_delivery(field->find("deliver"));
    if (field->problems->confine(before))
      entry.held_back = fmt::format("the office {} has a mistake, or holidays that could not be read", name);
    context.lists["offices"].push_back(field);
  }
  return entries;
}

}  // namespace almanac
