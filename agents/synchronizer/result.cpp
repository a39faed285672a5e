#include "agents/synchronizer/result.hpp"

#include <algorithm>

#include "agents/strategies/privacy.hpp"
#include "agents/synchronizer/synchronizer_agent.hpp"
#include "common/problem/orders.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

Dropout dropout_of(proto::Reason reason, bool is_sealed) {
  switch (reason) {
    case proto::NO_COMMON_START:
      return Dropout::no_common_start;
    case proto::NO_START_BESIDE_OTHERS:
      return Dropout::no_start_beside_others;
    case proto::PARTY_MISSING:
      return Dropout::party_missing;
    case proto::EVENT_MISSING:
      return Dropout::event_missing;
    case proto::EARLIER_LEFT_OUT:
      return Dropout::earlier_left_out;
    default:
      return is_sealed ? Dropout::sealed : Dropout::no_free_start;
  }
}

Placement placement_of(const proto::Outcome& outcome, const proto::NodeConfig& hub) {
  const AddressMap address_map = address_map_of(hub.synchronizer());
  Placement placement{.is_due = outcome.reason() != proto::NOT_DUE};
  if (outcome.has_standing()) placement.standing = outcome.standing();
  if (!outcome.has_start()) return placement;
  placement.start = outcome.start();
  if (outcome.room() != 0) placement.room = address_map.room(Address(outcome.room()));
  for (const std::uint32_t person : outcome.absent()) placement.absent.push_back(address_map.person(Address(person)));
  for (const std::uint32_t room : outcome.further_rooms())
    placement.further_rooms.push_back(address_map.room(Address(room)));
  std::ranges::sort(placement.further_rooms);
  std::ranges::sort(placement.absent);
  return placement;
}

Placements placements_of(const proto::Result& result, const proto::NodeConfig& hub) {
  Placements placements;
  for (const proto::Outcome& outcome : result.outcomes()) placements.push_back(placement_of(outcome, hub));
  std::vector<Order> orders;
  for (const proto::SynchronizerShare::Follower& follower : hub.synchronizer().followers())
    orders.push_back({MeetingId(follower.earlier()), MeetingId(follower.later())});
  mark_followers_not_due(orders, placements);
  return placements;
}

}  // namespace

proto::Standing to_message(const Standing& standing) {
  proto::Standing message;
  message.set_round(standing.round);
  message.set_welfare(standing.welfare);
  message.set_placed(standing.placed);
  return message;
}

Standing from_message(const proto::Standing& standing) {
  return {standing.round(), standing.welfare(), standing.placed()};
}

Solution solution_of(const proto::NodeConfig& hub, const proto::Result& result) {
  Solution solution{.meetings = placements_of(result, hub),
                    .strategy = hub.settings().strategy(),
                    .seed = hub.synchronizer().run_seed(),
                    .privacy = privacy_modes(hub.settings().privacy()),
                    .cut_short = result.cut_short(),
                    .rounds = result.rounds(),
                    .messages = result.messages(),
                    .welfare = result.welfare(),
                    .discomfort = result.discomfort()};
  for (const proto::Outcome& outcome : result.outcomes()) {
    solution.welfare += outcome.utility();
    solution.discomfort =
        std::clamp(solution.discomfort + outcome.discomfort(), -kMostBonusInAll / 2, kMostBonusInAll / 2);
    solution.dropouts.push_back(dropout_of(outcome.reason(), hub.settings().sealed()));
  }
  if (result.has_bonus()) solution.bonus = result.bonus();
  if (result.has_upper_bound()) solution.upper_bound = to_real(result.upper_bound());
  if (result.has_score_bound()) solution.score_bound = to_real(result.score_bound());
  if (result.has_net_bound()) solution.net_bound = to_real(result.net_bound());
  for (const proto::Standing& standing : result.progress()) solution.progress.push_back(from_message(standing));
  for (const Utility iteration : result.learning_curve()) solution.learning_curve.push_back(to_real(iteration));
  return solution;
}

std::vector<std::uint32_t> chosen_in(const proto::Outcome& outcome) {
  std::vector<std::uint32_t> chosen(outcome.members().begin(), outcome.members().end());
  std::erase_if(chosen, [&](std::uint32_t member) { return is_in(member, outcome.absent()); });
  return chosen;
}

}  // namespace almanac
