#pragma once

#include <deque>

#include "common/formats/plans/directory.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/spreadsheet.hpp"
#include "common/model/instance.hpp"
#include "common/support/files.hpp"

namespace almanac {

// What the parts of a plan that have been read settle for the rest.
struct PlanContext {
  LocationId location(const std::string& place, Instance& instance);

  // The entries of a list, in which the name of a spreadsheet stands for its rows. They last as long as this does.
  std::vector<const Field*> entries(const Field* list, const SheetKind& kind, Instance& instance);

  // Its bytes, which are not yet decoded.
  SourceText sheet_named(const std::string& text, Instance& instance) const;

  Path folder;
  std::function<std::string(const std::string&)> fetch;
  std::string encoding;
  Zone zone;
  std::optional<Interval> window;  // Unset if the dates are wrong.
  DateOrder date_order = DateOrder::unknown;
  Directory people{"person"};
  Directory rooms{"room"};
  std::map<std::string, LocationId> locations{{"", LocationId()}};
  std::deque<Field> sheets;
  bool may_have_a_past = false;
  bool end_rolls = false;  // The plan's last day moves on with the clock, and so reaches every later date in time.
  bool has_faulty_groups = false;
  bool lacks_a_sheet = false;  // One could not be read, so its names would only be reported as unknown.
};

}  // namespace almanac
