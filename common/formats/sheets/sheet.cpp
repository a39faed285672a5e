#include "common/formats/sheets/sheet.hpp"

#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {

void Sheet::put(std::size_t row, std::size_t column, std::string_view text) {
  text = trimmed(text);
  if (text.empty()) return;
  spend(row, 1, text.size());
  rows_[row][column] = text;
}

void Sheet::spend(std::size_t row, std::size_t cells, std::size_t bytes) {
  constexpr std::size_t kMostBytes = std::size_t{64} << 20U;
  cells_ += cells;
  bytes_ += bytes;
  if (cells_ <= limits::kListItems && bytes_ <= kMostBytes) return;
  throw InputError("{}: past the limit of {} cells and {} bytes of text. Is it the right file?", place(row),
                   with_commas(limits::kListItems), with_commas(kMostBytes));
}

}  // namespace almanac
