#include "agents/host/process/lost_places.hpp"

#include "agents/synchronizer/synchronizer_agent.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/support/lists.hpp"

namespace almanac {

void refuse_to_lose_places(const proto::NodeConfig& hub, const proto::Result& result, const Absentees& absent,
                           const Previous& previous) {
  const proto::SynchronizerShare& share = hub.synchronizer();
  const std::map<std::string, const Previous::Entry*> places = previous.by_id();
  std::set<InviteKey> sent;
  for (const Invite& invite : previous.invites) {
    if (!invite.cancelled) sent.insert(invite_key(invite));
  }
  std::vector<std::string> lost;
  for (int meeting = 0; meeting < result.outcomes_size(); ++meeting) {
    const proto::Outcome& outcome = result.outcomes(meeting);
    const Previous::Entry* place =
        places.contains(share.meetings(meeting)) ? places.at(share.meetings(meeting)) : nullptr;
    const bool had_a_place =
        (place != nullptr && place->start >= 0) || sent.contains(invite_key(description_of("", share.facts(meeting))));
    const auto is_newly_away = [&](std::uint32_t person) {
      const std::string& name = share.people(static_cast<int>(address_map_of(share).person(Address(person)).value));
      const bool is_member = is_in(person, outcome.members());
      return absent.contains(Address(person)) && (place == nullptr || place->includes(name, is_member));
    };
    const bool skipped = outcome.has_start()
                             ? std::ranges::any_of(outcome.absent(), is_newly_away)
                             : outcome.reason() == proto::PARTY_MISSING || outcome.reason() == proto::EVENT_MISSING;
    if (skipped && had_a_place && !share.facts(meeting).has_held()) lost.push_back(in_quotes(share.meetings(meeting)));
  }
  if (lost.empty()) return;
  throw RunError(
      "going on without the missing hosts would cancel {} for some who have it, so the earlier schedule stays. Start "
      "every host, or take their people out of the plan.",
      listed(lost));
}

}  // namespace almanac
