#pragma once

#include <set>

#include "common/formats/plans/field.hpp"

namespace almanac {

// Splits what someone typed into names. Where to split depends on which names there are, since a name may hold a comma.
class NameSplitter {
 public:
  void add(const std::string& name);
  bool has(const std::string& name) const;
  const std::vector<std::string>& names() const { return names_; }

  // Of a list, or of one cell with separators. The field may be null.
  std::vector<std::string> names_in(const Field* field) const;

 private:
  void split_text(const std::string& text, std::size_t separator, std::vector<std::string>& found) const;
  void split_pasted(const std::string& text, std::vector<std::string>& found) const;

  std::vector<std::string> names_;
  std::set<std::string> folded_;
};

}  // namespace almanac
