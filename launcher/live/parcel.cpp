#include "launcher/live/parcel.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "common/display/series_text.hpp"
#include "common/formats/calendars/stamps.hpp"
#include "common/planning/uids.hpp"

namespace almanac {
const IcsComponent& Parcel::main_event() const {
  return *std::ranges::find(calendar.children, "VEVENT", &IcsComponent::name);
}

std::string Parcel::digest(bool with_people) const {
  std::string text;
  for (IcsComponent event : calendar.children) {
    std::erase_if(event.lines, [&](const IcsComponent::Line& line) {
      return line.name == "DTSTAMP" || (!with_people && (line.name == "ATTENDEE" || line.name == "SEQUENCE"));
    });
    for (IcsComponent::Line& line : event.lines) {
      // Its first paragraph names the people.
      if (!with_people && line.name == "DESCRIPTION" && line.value.starts_with("With "))
        line.value.erase(0, line.value.find(R"(\n\n)"));
    }
    std::erase_if(event.lines, [](const IcsComponent::Line& line) { return line.value.empty(); });
    if (event.name == "VEVENT") text += event.text();
  }
  return digest_of(text);
}

std::string Parcel::when(const Zone& zone) const {
  const IcsComponent& event = main_event();
  const Stamp start = parse_stamp(event.value("DTSTART")).value_or(Stamp());
  const std::optional<Zone> own = start.floats && event.find("DTSTART") != nullptr
                                      ? Zone::named(event.find("DTSTART")->parameter("TZID"))
                                      : std::nullopt;
  const Seconds utc = own.value_or(Zone()).to_utc(start.wall_clock);
  const Seconds wall_clock = utc + zone.offset_at(utc);
  return fmt::format("{} {}", event.find("RRULE") != nullptr ? "a series at" : date_in_words(day_of(wall_clock)),
                     time_of_day_text(wall_clock));
}

std::map<std::string, Parcel> parcels_in(std::string_view agenda) {
  IcsComponent whole = IcsComponent::parse(agenda);
  const std::vector<IcsComponent> components = std::exchange(whole.children, {});
  const auto zone = std::ranges::find(components, "VTIMEZONE", &IcsComponent::name);
  std::map<std::string, Parcel> parcels;
  for (const IcsComponent& event : components) {
    if (event.name != "VEVENT") continue;
    Parcel& parcel = parcels.try_emplace(event.value("UID"), Parcel{event.value("UID"), whole}).first->second;
    if (event.find("RRULE") != nullptr && zone != components.end()) parcel.calendar.children.push_back(*zone);
    parcel.calendar.children.push_back(event);
  }
  return parcels;
}

}  // namespace almanac
