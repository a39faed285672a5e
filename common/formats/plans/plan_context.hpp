#pragma once

#include <deque>

#include "common/formats/plans/name_lists.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/spreadsheet.hpp"
#include "common/support/files.hpp"
#include "common/team/mistake.hpp"

namespace almanac {

// What the parts of a plan that have been read settle for the rest.
struct PlanContext {
  // The entries of a list, in which the name of a spreadsheet stands for its rows. They last as long as this does.
  std::vector<const Field*> entries(const Field* list, const SheetKind& kind);

  // Complains of the field that the mistake is about.
  void report(const Mistake& mistake, const Field& root) const;

  // Its bytes, which are not yet decoded.
  SourceText sheet_named(const std::string& text);

  Path folder;
  std::function<std::string(const std::string&)> fetch;
  bool holds_back = false;  // As in `PlanSetting`.
  std::function<SourceText(const std::string&)> holidays;
  std::string encoding;
  Zone zone;
  std::optional<PlanDates> dates;  // Unset if they are misspelt.
  DateOrder date_order = DateOrder::unknown;
  NameSplitter people;
  NameSplitter rooms;
  NameSplitter features;
  std::vector<std::string> spreadsheets;
  std::deque<Field> sheets;
  std::map<std::string, std::vector<const Field*>>
      lists;                               // By its key, the entry that each part of the team came from.
  bool lacks_a_sheet = false;              // One could not be read, so its names would only be reported as unknown.
  std::vector<std::size_t> misspelt_rows;  // Among the team's meetings.
};

}  // namespace almanac
