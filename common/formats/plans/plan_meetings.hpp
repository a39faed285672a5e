#pragma once

#include "common/formats/plans/directory.hpp"
#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/spellings.hpp"

namespace almanac {

// What the rest of a plan has settled when its meetings are read.
struct PlanContext {
  LocationId location(const std::string& place, Instance& instance);

  Path folder;
  Zone zone;
  std::optional<Interval> window;  // Unset if the dates are wrong.
  DateOrder date_order = DateOrder::unknown;
  Directory people{"person"};
  Directory rooms{"room"};
  std::map<std::string, LocationId> locations{{"", LocationId()}};
};

// `field` is a list, or the name of a spreadsheet.
void read_meetings(const Field& field, PlanContext& context, Plan& plan);

}  // namespace almanac
