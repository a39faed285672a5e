#pragma once

#include "common/compile/steering.hpp"
#include "common/replan/replan.hpp"
#include "common/runtime/address.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Gives each host what it needs to re-plan in steps (agents/host/replanning/steps.hpp), now or when its bundle is run
// again: its previous places, and for the hub each meeting's claim. Its arguments must outlive it.
class ReplanBriefing {
 public:
  ReplanBriefing(const Problem& problem, const IdVector<MeetingId, ReplanBonuses>& bonuses,
                 const AddressMap& addresses);

  // The configuration has its `meetings`.
  void add_to(proto::NodeConfig& config) const;

 private:
  void add_claims(proto::SynchronizerShare& hub) const;
  proto::Places::Place place_of(MeetingId id, const std::set<Address>& owners, bool is_told_all) const;

  const Problem& problem_;
  const IdVector<MeetingId, ReplanBonuses>& bonuses_;
  const AddressMap& addresses_;
  IdVector<MeetingId, std::uint32_t> claims_;  // Positions in the order of claim.
  std::optional<Outset> outset_;
};

}  // namespace almanac
