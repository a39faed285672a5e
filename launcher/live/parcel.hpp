#pragma once

#include <map>
#include <string>

#include "common/formats/calendars/zone.hpp"
#include "launcher/live/ics_component.hpp"

namespace almanac {

// One meeting or series as one person is to have it: the unit of delivery.
struct Parcel {
  // The event that speaks for it: a series' rule, and not an override.
  const IcsComponent& main_event() const;
  std::string title() const { return main_event().plain("SUMMARY"); }
  bool is_cancelled() const { return main_event().value("STATUS") == "CANCELLED"; }
  // It changes with anything that the reader would see.
  std::string digest(bool with_people) const;
  // On that zone's clock: "Mon 1 Feb 2027 09:00", or "a series at 09:00".
  std::string when(const Zone& zone) const;

  std::string uid;
  IcsComponent calendar;
};

// A person's agenda, by UID.
std::map<std::string, Parcel> parcels_in(std::string_view agenda);

}  // namespace almanac
