#include "common/compile/layout/holding_back.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "common/team/unicode.hpp"

namespace almanac {
namespace {

using Groups =
    std::set<std::size_t, std::greater<>>;  // The last first, so that taking one out moves none that is to come.

// Of a person or a room. It keeps what it is known by, unless that is what is wrong.
template <class Owner>
void hold_back(Owner& owner, const Mistake& mistake) {
  const bool is_misnamed =
      mistake.wrong == Wrong::missing || mistake.wrong == Wrong::room_named_as_person || mistake.path.key == "name";
  owner.held_back = entry_has_a_mistake(owner.name);
  if (is_misnamed) owner.name = mistake.path.at("").text();
  if (mistake.path.key == "email") owner.email.clear();
  if (mistake.path.key == "office") owner.office.clear();
}

// Nothing is read for it and nothing is delivered to it, since the mistake may be in how to do that.
template <class Owner>
void cut_off(Owner& owner) {
  owner.calendars = {};
  owner.delivery = Delivery::file;
}

// Returns false if it is about no single part.
bool hold_back(Team& team, const Mistake& mistake, Groups& groups) {
  const FieldPath& path = mistake.path;
  if (mistake.wrong >= Wrong::groups_too_large) return false;
  if (path.list == "meetings") {
    team.meetings[path.index].held_back = kRowHasAMistake;
    if (path.key == "id") team.meetings[path.index].id.clear();
  } else if (path.list == "people") {
    hold_back(team.people[path.index], mistake);
    if (path.key == "id") team.people[path.index].id.clear();
  } else if (path.list == "rooms") {
    hold_back(team.rooms[path.index], mistake);
  } else if (path.list == "groups") {
    groups.insert(path.index);
    return folded(team.groups[path.index].name) != "everyone";  // Without that group, the word would mean all people.
  }
  return path.list == "meetings" || path.list == "people" || path.list == "rooms";
}

}  // namespace

std::string entry_has_a_mistake(const std::string& name) {
  return fmt::format("the plan's entry for {} has a mistake", name);
}

// Taking a group out makes mistakes of the parts that name it, so this goes on until there are none.
bool hold_back_mistakes(Team& team, const Occasion& occasion) {
  constexpr int kMostRounds = 50;
  for (int round = 0; round < kMostRounds; ++round) {
    for (Team::Person& person : team.people) {
      if (person.held_back.empty()) continue;
      cut_off(person);
      person.starts = person.leaves = std::nullopt;
      person.notify = Notify::never;
    }
    for (Team::Room& room : team.rooms) {
      if (room.held_back.empty()) continue;
      cut_off(room);
      room.capacity = INT32_MAX;  // It holds whoever has been sent there.
    }
    std::vector<Mistake> mistakes = validate(team, occasion);
    std::erase_if(mistakes, [](const Mistake& mistake) { return mistake.is_only_doubtful(); });
    if (mistakes.empty()) return true;
    Groups groups;
    if (!std::ranges::all_of(mistakes, [&](const Mistake& mistake) { return hold_back(team, mistake, groups); }))
      return false;
    for (const std::size_t index : groups) team.groups.erase(team.groups.begin() + static_cast<std::ptrdiff_t>(index));
  }
  return false;
}

}  // namespace almanac
