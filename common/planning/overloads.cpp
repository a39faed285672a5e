#include "common/planning/overloads.hpp"

#include "common/display/time_text.hpp"

#include <algorithm>
#include <set>

#include "common/rules/candidates.hpp"
#include "common/rules/instance_rules.hpp"
#include "common/support/text.hpp"

namespace almanac {

Overloads::Overloads(const Instance& instance) : instance_(instance), duties_(instance.people.size()) {
  for (const MeetingId id : instance.meetings.ids()) {
    for (const Attendee& attendee : instance.meetings[id].attendees) {
      if (!attendee.optional) duties_[attendee.person].push_back(id);
    }
  }
}

std::optional<std::string> Overloads::proof_for(MeetingId id) {
  for (const Attendee& attendee : instance_.meetings[id].attendees) {
    if (attendee.optional) continue;
    if (std::optional<std::string> proof = proof_within(attendee.person, reach_of(id))) return proof;
    const auto [known, is_new] = proofs_for_all_.try_emplace(attendee.person);
    if (is_new) {
      std::set<Slot> all;
      for (const MeetingId other : duties_[attendee.person]) all.insert(reach_of(other).begin(), reach_of(other).end());
      known->second = proof_within(attendee.person, {all.begin(), all.end()});
    }
    if (known->second) return known->second;
  }
  return std::nullopt;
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

std::optional<std::string> Overloads::proof_within(PersonId person, const std::vector<Slot>& slots) {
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
  if (needed <= open) return std::nullopt;
  const auto hours = [&](std::int64_t slots_in_all) {
    const Seconds time = slots_in_all * kDay / instance_.calendar.slots_per_day;
    return time < 2 * kDay ? duration_text(time) : fmt::format("{:.1f} hours", static_cast<double>(time) / kHour);
  };
  return fmt::format("no schedule can hold them all: {} of the meetings of {} need {}, and have only {}{}",
                     with_commas(meetings), instance_.people[person].id, hours(needed), hours(open),
                     open < std::ssize(slots) ? " under their `max_per_day`" : "");
}

}  // namespace almanac
