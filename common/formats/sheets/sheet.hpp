#pragma once

#include <fmt/format.h>

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace almanac {

// The text in a spreadsheet's cells. Empty cells and rows take no room, and what does is limited as it is added.
class Sheet {
 public:
  using Row = std::map<std::size_t, std::string>;  // By column, from 0.

  // Stands in a cell whose formula has failed, or was saved without its value. It is not UTF-8, so no text equals it.
  static constexpr std::string_view kFailedFormula = "\xFF";

  // `name` is what errors call it.
  explicit Sheet(std::string name) : name_(std::move(name)) {}

  void put(std::size_t row, std::size_t column, std::string_view text);
  void merge_from_above(std::size_t row, std::size_t column, std::string_view text) {
    put(row, column, text);
    merged_.emplace(row, column);
  }
  bool is_merged_from_above(std::size_t row, std::size_t column) const { return merged_.contains({row, column}); }
  // Throws InputError if the cells so far and these would be past the limit.
  void spend(std::size_t row, std::size_t cells, std::size_t bytes);

  const std::string& name() const { return name_; }
  // For a workbook of several sheets, whose name alone does not say where a row is.
  void add_to_name(const std::string& title) { name_ += '[' + title + ']'; }
  std::string place(std::size_t row) const { return fmt::format("{}:{}", name_, row); }
  // By number, from 1. In a CSV file that is the line where the row begins.
  const std::map<std::size_t, Row>& rows() const { return rows_; }

 private:
  std::string name_;
  std::map<std::size_t, Row> rows_;
  std::set<std::pair<std::size_t, std::size_t>> merged_;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace almanac
