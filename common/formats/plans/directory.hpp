#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/plans/field.hpp"

namespace almanac {

// Finds people or rooms by what someone typed: a name or an address, in any letter case.
class Directory {
 public:
  explicit Directory(std::string kind) : kind_(std::move(kind)) {}

  // Complains if another has that name.
  void add(const Field& name, std::size_t number);

  // A list, or one cell with separators. Complains of those that it does not know.
  std::vector<std::size_t> look_up(const Field* field) const;

  bool has(const std::string& name) const { return find(name).has_value(); }
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::optional<std::size_t> find(const std::string& typed) const;
  void look_up_text(const Field& field, const std::string& text, std::size_t separator,
                    std::vector<std::size_t>& found) const;

  std::string kind_;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> numbers_;
};

}  // namespace almanac
