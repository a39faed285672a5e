#pragma once

#include <map>

#include "common/team/mistake.hpp"
#include "common/team/team.hpp"

namespace almanac {

// Finds people, rooms or meetings by what a team calls them, in any letter case.
class Directory {
 public:
  struct Mention {
    std::size_t number = 0;
    std::size_t group_size = 0;  // Of the smallest group that named them; 0 if they were named themselves.
  };

  explicit Directory(std::string kind) : kind_(std::move(kind)) {}

  // False if another has that name.
  bool add(const std::string& name, std::size_t number);
  // The groups must outlive it. "everyone" is added unless that name is taken.
  void add_groups(const std::vector<Team::Group>& groups, Mistakes& mistakes);

  // Each comes once, where first named.
  std::vector<Mention> look_up(const std::vector<std::string>& names, const FieldPath& path, Mistakes& mistakes);

  bool has(const std::string& name) const;
  bool knows(const std::string& name) const;  // It may be that of a group.
  const std::vector<std::string>& names() const { return names_; }

 private:
  struct Group {
    const Team::Group* stated = nullptr;  // Null once its members are known.
    std::size_t index = 0;
    bool is_being_read = false;
    std::vector<Mention> members;
  };

  const std::vector<Mention>& members_of(Group& group, const FieldPath& mention, Mistakes& mistakes);
  std::string hint_for(const std::string& unknown) const;

  std::string kind_;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> numbers_;
  std::size_t size_ = 0;
  std::map<std::string, Group> groups_;
  std::size_t depth_ = 0;  // Of groups within groups that are being read.
  std::size_t named_by_groups_ = 0;
};

}  // namespace almanac
