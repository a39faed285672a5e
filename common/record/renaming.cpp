#include "common/record/renaming.hpp"

#include <set>
#include <utility>

namespace almanac {
namespace {

constexpr std::string_view kEarlierBearer = " (earlier)";

using Mark = std::string PersonMarks::*;

// By each value of that mark: the person who has it, or null if several do.
std::map<std::string_view, const PersonMarks*> sole_bearers(std::span<const PersonMarks> people, Mark mark) {
  std::map<std::string_view, const PersonMarks*> bearers;
  for (const PersonMarks& person : people) {
    if (!(person.*mark).empty() && !bearers.try_emplace(person.*mark, &person).second) bearers[person.*mark] = nullptr;
  }
  return bearers;
}

void rename(std::string& name, const NewNames& names) {
  if (const auto found = names.find(name); found != names.end()) name = found->second;
}

void rename_in(std::initializer_list<std::vector<std::string>*> lists, const NewNames& names) {
  for (std::vector<std::string>* list : lists) {
    for (std::string& name : *list) rename(name, names);
  }
}

void rename_in(Invite& invite, const NewNames& names) {
  rename_in({&invite.attendees, &invite.dropped, &invite.optional, &invite.chosen, &invite.seen_by, &invite.mirrored_by,
             &invite.named},
            names);
  for (const auto& [reader, sequence] : std::exchange(invite.own_sequences, {}))
    invite.own_sequences[names.contains(reader) ? names.at(reader) : reader] = sequence;
  for (Invite& farewell : invite.farewells) rename_in(farewell, names);
}

}  // namespace

NewNames new_names_of(std::span<const PersonMarks> earlier, std::span<const PersonMarks> present) {
  NewNames names;
  std::set<std::string> recognised;  // By their present names.
  for (const Mark mark : {&PersonMarks::id, &PersonMarks::email, &PersonMarks::name}) {
    const auto now = sole_bearers(present, mark);
    for (const auto& [value, was] : sole_bearers(earlier, mark)) {
      const auto found = now.find(value);
      const PersonMarks* is = found == now.end() ? nullptr : found->second;
      if (was == nullptr || is == nullptr || names.contains(was->name)) continue;
      const bool has_other_id = !was->id.empty() && !is->id.empty() && was->id != is->id;
      if (!has_other_id && recognised.insert(is->name).second) names[was->name] = is->name;
    }
  }
  const auto taken = sole_bearers(present, &PersonMarks::name);
  for (const PersonMarks& was : earlier) {
    if (taken.contains(was.name)) names.try_emplace(was.name, earlier_bearer_of(was.name));
  }
  std::erase_if(names, [](const auto& person) { return person.first == person.second; });
  return names;
}

std::string earlier_bearer_of(const std::string& name) { return name + std::string(kEarlierBearer); }

std::string name_in_person(const std::string& name) {
  return name.ends_with(kEarlierBearer) ? name.substr(0, name.size() - kEarlierBearer.size()) : name;
}

Record with_present_names(Record record, const NewNames& names) {
  for (Invite& invite : record.invites) rename_in(invite, names);
  for (Record::Place& place : record.places) rename_in({&place.absent, &place.chosen}, names);
  for (Decline& decline : record.declines) rename(decline.person, names);
  return record;
}

}  // namespace almanac
