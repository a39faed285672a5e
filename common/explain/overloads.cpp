#include "common/explain/overloads.hpp"

#include <algorithm>
#include <set>

#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/rules_of.hpp"

namespace almanac {

Overloads::Overloads(const Instance& instance) : instance_(instance), duties_(instance.people.size()) {
  for (const MeetingId id : instance.meetings.ids()) {
    for (const Attendee& attendee : instance.meetings[id].attendees) {
      if (!attendee.optional) duties_[attendee.person].push_back(id);
    }
  }
}

Reason Overloads::proof_for(MeetingId id) {
  for (const Attendee& attendee : instance_.meetings[id].attendees) {
    if (attendee.optional) continue;
    if (Reason proof = proof_within(attendee.person, reach_of(id))) return proof;
    const auto [known, is_new] = proofs_for_all_.try_emplace(attendee.person);
    if (is_new) {
      std::set<Slot> all;
      for (const MeetingId other : duties_[attendee.person]) all.insert(reach_of(other).begin(), reach_of(other).end());
      known->second = proof_within(attendee.person, {all.begin(), all.end()});
    }
    if (known->second) return known->second;
  }
  return {};
}

const std::vector<Slot>& Overloads::reach_of(MeetingId id) {
  const auto [known, is_new] = reaches_.try_emplace(id);
  std::vector<Slot>& slots = known->second;
  if (!is_new) return slots;
  const Meeting& meeting = instance_.meetings[id];
  for (const Candidate& candidate : possible_starts(parties_of(instance_, meeting), meeting.pinned)) {
    for (Slot slot = std::max(candidate.start, slots.empty() ? 0 : slots.back() + 1);
         slot < candidate.start + meeting.length; ++slot)
      slots.push_back(slot);
  }
  return slots;
}

Reason Overloads::proof_within(PersonId person, const std::vector<Slot>& slots) {
  const OwnerRules rules = rules_of(instance_, person);
  std::int64_t open = std::ssize(slots);
  for (const SlotRange& day : rules.has_limit() ? std::span(rules.days().workdays) : std::span<const SlotRange>())
    open -= std::max<std::int64_t>(0, std::ranges::lower_bound(slots, day.end) -
                                          std::ranges::lower_bound(slots, day.first) - rules.allowance(day));
  std::int64_t needed = 0;
  std::size_t meetings = 0;
  for (const MeetingId id : duties_[person]) {
    const std::vector<Slot>& reach = reach_of(id);
    if (reach.empty() || !std::ranges::includes(slots, reach)) continue;
    needed += instance_.meetings[id].length;
    ++meetings;
  }
  if (needed <= open) return {};
  const auto hours = [&](std::int64_t slots_in_all) {
    return Reason::Length{slots_in_all * kDay / instance_.calendar.slots_per_day, Reason::Length::Style::in_hours};
  };
  return because(Why::overloaded, meetings, instance_.people[person].id, hours(needed), hours(open),
                 open < std::ssize(slots) ? Why::under_their_limit : Why::none);
}

}  // namespace almanac
