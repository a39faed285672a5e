#include "common/formats/plans/plan_context.hpp"

#include "common/formats/plans/unicode.hpp"

namespace almanac {

LocationId PlanContext::location(const std::string& place, Instance& instance) {
  const auto [entry, added] = locations.try_emplace(folded(place), LocationId(instance.locations.size()));
  if (added) instance.locations.push_back(place);
  return entry->second;
}

std::vector<const Field*> PlanContext::entries(const Field* list, const SheetKind& kind, Instance& instance) {
  constexpr std::size_t kMostSheets = 20;
  std::vector<const Field*> found;
  for (const Field* item : list == nullptr ? std::vector<const Field*>{} : list->items()) {
    // Where a bare name can be an entry, only the ending tells a file from it.
    if (item->kind != Field::Kind::text || !(is_spreadsheet_name(item->text) || (item == list && kind.needed > 1))) {
      found.push_back(item);
      continue;
    }
    if (instance.spreadsheets.size() == kMostSheets)
      throw InputError("{}: past the limit of {} spreadsheets. Join some.", item->place, kMostSheets);
    const std::size_t before = item->problems->count();
    try {
      const Path path = instance.spreadsheets.emplace_back(folder / item->text);
      std::ranges::copy(
          sheets.emplace_back(read_spreadsheet(path, kind, {encoding, people.names()}, *item->problems)).items(),
          std::back_inserter(found));
    } catch (const TooManyProblems&) {
      throw;
    } catch (const InputError& error) {
      item->complain(error.what());
    }
    lacks_a_sheet = lacks_a_sheet || item->problems->count() > before;
  }
  return found;
}

}  // namespace almanac
