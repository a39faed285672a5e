#include "common/compile/layout/attendees.hpp"

#include <set>
#include "common/problem/rules/pools.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

void add_pool(int seats, const std::vector<Directory::Mention>& members, Meeting& meeting, const FieldPath& path,
              Mistakes& mistakes) {
  std::map<PersonId, std::size_t> positions;
  for (const Attendee& attendee : meeting.attendees) positions.emplace(attendee.person, positions.size());
  int choosable = 0;
  bool had_guests = false;
  for (const Directory::Mention& member : members) {
    const auto known = positions.find(PersonId(member.number));
    Attendee& attendee = known == positions.end()
                             ? meeting.attendees.emplace_back(Attendee{PersonId(member.number), true})
                             : meeting.attendees[known->second];
    if (!attendee.optional) continue;
    had_guests = had_guests || (known != positions.end() && attendee.is_guest());
    attendee.pools |= 1U << meeting.seats.size();
    ++choosable;
  }
  meeting.seats.push_back(seats);
  if (had_guests) mistakes.add(Wrong::optional_and_in_pool, path);
  if (seats < 1) mistakes.add(Wrong::nobody_to_choose, path);
  if (seats > choosable)
    mistakes.add(choosable < std::ssize(members) ? Wrong::rest_of_pool_too_small : Wrong::pool_too_small, path, seats,
                 choosable);
}

void add_people(Draft& draft, const Team::Request& request, const FieldPath& path, Meeting& meeting) {
  Mistakes& mistakes = draft.mistakes;
  if (request.attendees.empty() && request.optional.empty() && request.pools.empty() && request.with_chosen_of.empty())
    return mistakes.add(Wrong::no_attendees, path);
  std::map<std::size_t, std::pair<std::size_t, std::size_t>> required;  // Position and group size, by person.
  for (const auto& [person, group_size] : draft.people.look_up(request.attendees, path.at("attendees"), mistakes)) {
    required[person] = {meeting.attendees.size(), group_size};
    meeting.attendees.push_back({PersonId(person)});
    if (group_size == 0) meeting.named.emplace_back(person);
  }
  for (const auto& [person, group_size] : draft.people.look_up(request.optional, path.at("optional"), mistakes)) {
    // For one who is in both lists, a name counts before a group, and a small group before a large one.
    if (const auto both = required.find(person); both != required.end()) {
      meeting.attendees[both->second.first].optional = group_size <= both->second.second;
    } else {
      meeting.attendees.push_back({PersonId(person), true});
    }
  }
  const FieldPath choose = path.at("choose");
  if (request.pools.size() > limits::kPools) return mistakes.add(Wrong::too_many_pools, choose, limits::kPools);
  const std::size_t before = mistakes.count();
  for (const Team::Pool& pool : request.pools) {
    const std::vector<Directory::Mention> members = draft.people.look_up(pool.members, choose, mistakes);
    if (mistakes.count() > before) return;
    add_pool(pool.seats, members, meeting, choose, mistakes);
  }
  if (mistakes.count() == before && !can_fill_pools(meeting, [](const Attendee&) { return true; }))
    mistakes.add(Wrong::pools_overlap, choose);
  if (meeting.attendees.empty() && request.with_chosen_of.empty() && mistakes.count() == 0)
    mistakes.add(Wrong::no_attendees, path);
}

// Without `has_its_people`, a name was wrong, and what follows from that is no further mistake.
void set_quorum(Draft& draft, const Team::Request& request, const FieldPath& path, bool has_its_people,
                Meeting& meeting) {
  Mistakes& mistakes = draft.mistakes;
  const Instance& instance = draft.instance;

  meeting.quorum = request.quorum.value_or(draft.team.quorum);
  if (request.quorum && request.quorum->count > meeting.headcount() && has_its_people && request.with_chosen_of.empty())
    mistakes.add(Wrong::quorum_too_large, path.at("quorum"), request.quorum->count, meeting.headcount());

  const std::vector<Directory::Mention> owners = draft.people.look_up(
      request.owner.empty() ? std::vector<std::string>() : std::vector{request.owner}, path.at("owner"), mistakes);
  if (owners.size() > 1) mistakes.add(Wrong::several_owners, path.at("owner"));
  if (!owners.empty()) meeting.owner = instance.people[PersonId(owners.front().number)].id;

  std::set<PersonId> essential;
  for (const Directory::Mention& mention : draft.people.look_up(request.essential, path.at("essential"), mistakes)) {
    const PersonId person = *essential.emplace(mention.number).first;
    const auto attendee = std::ranges::find(meeting.attendees, person, &Attendee::person);
    if (mention.group_size == 0 && has_its_people && (attendee == meeting.attendees.end() || attendee->optional))
      mistakes.add(Wrong::essential_not_required, path.at("essential"), instance.people[person].id);
  }
  for (const Attendee& attendee : meeting.attendees) {
    const bool is_named = essential.contains(attendee.person) || instance.people[attendee.person].id == meeting.owner;
    if (is_named && !attendee.optional && !is_in(attendee.person, meeting.named))
      meeting.named.push_back(attendee.person);
  }
  for (Attendee& attendee : meeting.quorum == Quorum() ? std::span<Attendee>() : meeting.attendees) {
    const Person& person = instance.people[attendee.person];
    attendee.essential =
        !attendee.optional && (essential.contains(attendee.person) || person.is_visitor || person.id == meeting.owner);
  }
}

}  // namespace

void add_attendees(Draft& draft, const Team::Request& request, const FieldPath& path, Meeting& meeting) {
  const std::size_t before = draft.mistakes.count();
  add_people(draft, request, path, meeting);
  meeting.has_a_visitor = std::ranges::any_of(
      meeting.attendees, [&](const Attendee& one) { return draft.instance.people[one.person].is_visitor; });
  set_quorum(draft, request, path, draft.mistakes.count() == before, meeting);
}

}  // namespace almanac
