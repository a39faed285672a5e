#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/formats/plans/field.hpp"

namespace almanac {

// Finds people or rooms by what someone typed: a name, an address or a group, in any letter case.
class Directory {
 public:
  struct Mention {
    std::size_t number = 0;
    std::size_t group_size = 0;  // Of the smallest group that named them; 0 if they were named themselves.
  };

  // `cure` ends the complaint about a name that it does not know.
  explicit Directory(std::string kind, std::string cure = "Correct the name, or add it to the plan.")
      : kind_(std::move(kind)), cure_(std::move(cure)) {}

  // Complains if another has that name.
  void add(const Field& name, std::size_t number);

  // A map from names to lists, which may name other groups; or null. "everyone" is added unless the name is taken.
  void add_groups(const Field* groups);

  // A list, or one cell with separators. Each comes once, where first named. Complains of those that it does not know.
  std::vector<Mention> look_up(const Field* field);

  bool has(const std::string& name) const { return find(name).has_value(); }
  const std::vector<std::string>& names() const { return names_; }

 private:
  struct Group {
    const Field* field = nullptr;  // Null once its members are known.
    bool is_being_read = false;
    std::vector<Mention> members;
  };

  std::optional<std::size_t> find(const std::string& typed) const;
  const std::vector<Mention>& members_of(Group& group, const Field& mention);
  void look_up_text(const Field& field, const std::string& text, std::size_t separator, std::vector<Mention>& found);
  void look_up_pasted(const Field& field, const std::string& text, std::vector<Mention>& found);
  void complain_of_unknown(const Field& field, const std::string& typed) const;

  std::string kind_;
  std::string cure_;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> numbers_;
  std::size_t size_ = 0;
  std::map<std::string, Group> groups_;
  std::size_t depth_ = 0;  // Of groups within groups that are being read.
  std::size_t named_by_groups_ = 0;
};

}  // namespace almanac
