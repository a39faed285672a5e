#include "common/formats/plans/plan_context.hpp"

#include "common/explain/mistake_text.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/addresses.hpp"

namespace almanac {

SourceText PlanContext::sheet_named(const std::string& text) {
  if (!is_address(text)) {
    const Path path = spreadsheets.emplace_back(folder / text);
    return {shown(path), read_file(path, kLargestYamlFile)};
  }
  if (const std::optional<std::string> fault = fault_in_web_address(text)) throw InputError("{}", *fault);
  if (!fetch) throw InputError("no address can be read here. Save the spreadsheet, and name the file.");
  SourceText sheet{spreadsheets.emplace_back(shown_address(text)), fetch(text)};
  if (sheet.text.size() > kLargestYamlFile)
    throw InputError("{}: larger than the limit of {} bytes. Split it.", sheet.name, with_commas(kLargestYamlFile));
  return sheet;
}

std::vector<const Field*> PlanContext::entries(const Field* list, const SheetKind& kind) {
  constexpr std::size_t kMostSheets = 20;
  std::vector<const Field*> found;
  for (const Field* item : items_of(list)) {
    // Where a bare name can be an entry, only the ending tells a file from it.
    if (item->kind != Field::Kind::text ||
        !(is_spreadsheet_name(item->text) || is_address(item->text) || (item == list && kind.needed > 1))) {
      found.push_back(item);
      continue;
    }
    if (spreadsheets.size() == kMostSheets)
      throw InputError("{}: past the limit of {} spreadsheets. Join some.", item->place, kMostSheets);
    const std::size_t before = item->problems->unconfined();
    try {
      auto [name, bytes] = sheet_named(item->text);
      std::ranges::copy(
          sheets
              .emplace_back(read_spreadsheet(name, std::move(bytes), kind, {encoding, people.names()}, *item->problems))
              .items(),
          std::back_inserter(found));
    } catch (const RunError& error) {
      throw RunError("{}: the {} could not be read: {}", item->place, lower_case(kind.name), error.what());
    } catch (const TooManyProblems&) {
      throw;
    } catch (const InputError& error) {
      item->complain(error.what());
    }
    lacks_a_sheet = lacks_a_sheet || item->problems->unconfined() > before;
  }
  return found;
}

void PlanContext::report(const Mistake& mistake, const Field& root) const {
  const Field* field = mistake.path.list.empty() ? &root : lists.at(mistake.path.list).at(mistake.path.index);
  if (const Field* part = mistake.path.key.empty() ? nullptr : field->find(mistake.path.key)) field = part;
  // Of a list that runs over several lines, the item with the unknown name.
  if (mistake.wrong == Wrong::unknown_name || mistake.wrong == Wrong::unknown_meeting) {
    const std::vector<const Field*> items = field->items();
    const auto item = std::ranges::find_if(items, [&](const Field* one) {
      return one->text.find(std::get<std::string>(mistake.values.at(1))) != std::string::npos;
    });
    if (item != items.end()) field = *item;
  }
  mistake.is_only_doubtful() ? field->problems->notice(field->place, text_of(mistake))
                             : field->complain(text_of(mistake));
}

}  // namespace almanac
