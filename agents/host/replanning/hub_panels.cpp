// The hub's part in meetings that must have the people who are chosen for others. See common/problem/panels.hpp.

#include <algorithm>

#include <utility>
#include "agents/host/replanning/hub_schedule.hpp"
#include "agents/host/replanning/steps.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

// A step can let in a meeting whose people another must follow in turn.
constexpr int kMostPassesForTheChosen = 6;

void add_choice(std::uint32_t event, const Events& people, proto::Step::Choice& choice) {
  choice.set_event(event);
  choice.mutable_people()->Assign(people.begin(), people.end());
}

}  // namespace

Events HubSchedule::chosen_for(std::uint32_t event) const {
  const Claim& claim = claim_of(event);
  Events people(claim.chosen_earlier().begin(), claim.chosen_earlier().end());
  for (const std::uint32_t source : claim.with_chosen_of())
    people.insert(places[source].chosen().begin(), places[source].chosen().end());
  return people;
}

// Someone who is no member of its pools is required anyway.
bool HubSchedule::has_the_wrong_people(std::uint32_t event) const {
  const HeldPlaces::Place& place = places[event];
  if (claim_of(event).with_chosen_of().empty() || !place.has_start() || has_begun(event)) return false;
  const Events owed = those_of(chosen_for(event), [&](std::uint32_t person) { return is_in(person, place.members()); });
  return place.chosen_size() != std::ssize(owed) + claim_of(event).own_seats() ||
         std::ranges::any_of(owed, [&](std::uint32_t person) { return !is_in(person, place.chosen()); });
}

void HubSchedule::add_choices(proto::Step::Scope& scope) const {
  const auto is_open = [&](std::uint32_t event) { return std::ranges::binary_search(scope.open(), event); };
  const auto has_yet_to_choose = [&](std::uint32_t event) { return is_open(event) && !places[event].has_start(); };
  Events settled;
  for (const std::uint32_t event : all()) {
    const auto& sources = claim_of(event).with_chosen_of();
    if (!sources.empty() && is_open(event) &&
        (places[event].has_start() || std::ranges::none_of(sources, has_yet_to_choose)))
      add_choice(event, chosen_for(event), *scope.add_inherited());
    for (const std::uint32_t source : sources) {
      if (is_open(source) && places[source].has_start() && claim_of(source).with_chosen_of().empty())
        settled.insert(source);
    }
  }
  for (const std::uint32_t event : settled)
    add_choice(event, {places[event].chosen().begin(), places[event].chosen().end()}, *scope.add_settled());
}

// Returns the meetings that lack a place, and have not been tried with the people whom they must now have.
Events Steps::open_those_with_new_people() {
  for (bool has_dropped = true; std::exchange(has_dropped, false);) {
    for (const std::uint32_t event : schedule_.all()) {
      if (!schedule_.has_the_wrong_people(event)) continue;
      drop(event);
      schedule_.places.edit(event).set_is_open(true);
      schedule_.places.edit(event).set_reason(proto::NO_START_BESIDE_OTHERS);
      tried_with_.erase(event);
      has_dropped = true;
    }
  }
  if (figures_.cut_short() || passes_for_the_chosen_ == kMostPassesForTheChosen) return {};
  Events open = those_of(schedule_.all(), [&](std::uint32_t event) {
    return !schedule_.claim_of(event).with_chosen_of().empty() && schedule_.lacks_a_place(event) &&
           (!tried_with_.contains(event) || tried_with_[event] != schedule_.chosen_for(event));
  });
  for (const std::uint32_t event : open) {
    had_their_turn_.erase(event);
    lost_.insert(event);
  }
  passes_for_the_chosen_ += open.empty() ? 0 : 1;
  return open;
}

}  // namespace almanac
