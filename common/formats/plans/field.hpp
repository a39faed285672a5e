#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/formats/plans/problems.hpp"

namespace almanac {

// A value from a file that a person wrote, with its place. Every scalar is text: what it means is for the reader to
// say. A mistake is noted in `problems`, and reading goes on.
struct Field {
  enum class Kind { empty, text, list, map };

  void complain(const std::string& problem) const {
    problems->add(place, heading.empty() ? problem : problem + " It is under " + heading + '.');
  }

  // Nothing if it is not one value.
  std::optional<std::string> scalar() const;

  // A list's items; anything else counts as a list of one, or of none if empty.
  std::vector<const Field*> items() const;

  // Keys match in any letter case, and with spaces or dashes for underscores. False if this is no map.
  bool allow_keys(const std::vector<std::string>& keys) const;
  const Field* find(std::string_view wanted) const;  // Null if it is missing or empty.
  const Field* require(std::string_view wanted) const;

  std::optional<int> integer(int least, int most) const;

  Problems* problems = nullptr;
  std::string place;  // "file:line"
  std::string key;    // Its name within a map.
  Kind kind = Kind::empty;
  std::string text;
  std::vector<Field> children;
  std::string heading;     // Of its column, if it is a cell of a spreadsheet.
  bool is_faulty = false;  // Of a row of a spreadsheet: some of its cells could not be read.
};

// The items of a field, or none if it is null.
inline std::vector<const Field*> items_of(const Field* field) {
  return field == nullptr ? std::vector<const Field*>() : field->items();
}

// "Public Key" is "public_key".
std::string plain_key(std::string_view key);

}  // namespace almanac
