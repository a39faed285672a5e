#pragma once

#include "common/formats/invitations/ics_zone.hpp"
#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/ledgers/parcel.hpp"
#include "common/formats/results/deliveries.hpp"

namespace almanac {

// A meeting or a series as one reader's calendar holds it: an event and, for a series, a rule with exceptions.
//
// It holds no names, since nobody is to hear of a change among the other people. A single meeting counts as having the
// one period 0.
struct Copy {
  // What the reader is to have. The rule of a series that is `open` promises occurrences beyond the plan's last day, up
  // to the series' end or that of the volume's step.
  static Copy of(const Parcel& parcel, const Letterhead& letterhead, Seconds now, const OpenSeries* open = nullptr);
  static Copy read(const JsonField& object);
  void write(JsonWriter& json) const;

  bool is_cancelled() const { return usual.cancelled; }
  // Where the rule puts the occurrence of that period, on the wall clock of its `zone`.
  Seconds standing_in(Day period) const;
  std::vector<Day> periods_of_rule() const;
  // By period: all that takes place.
  std::map<Day, Invite> occurrences(const IcsZone& clock) const;

  bool operator==(const Copy&) const = default;

  Invite usual;  // Of a series: what most occurrences say. Its `series` is the rule, from the first period.
  Day last = 0;  // The last period of the rule.
  std::map<Day, Invite> exceptions;  // One that is cancelled is left out of the rule.
  std::string organizer;             // Their address.
  std::string zone;
};

// Whether the two say the same to a reader, apart from when they begin.
bool have_same_text(const Invite& a, const Invite& b);

}  // namespace almanac
