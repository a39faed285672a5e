#pragma once

#include "agents/sealing/boundary/meeting_set_up.hpp"
#include "agents/sealing/boundary/round_sums.hpp"

namespace almanac {

// Stands between a process's agents and its dispatcher in a sealed run, and sees every message that passes.
//
// It gives the delegate all that the agents have to tell the synchronizer. In a deployment it also masks what leaves
// the host, and unmasks the sums that arrive (meeting_set_up.hpp, round_sums.hpp). The agents never see a secret or a
// mask, and only ever add up what it has added for them. So they stay deterministic, and one seed gives one schedule
// wherever they run. A trace shows messages as they are outside the boundary.
class Boundary {
 public:
  // Replaces each member by its gate. `secrets` is null at the hub and in a local run. All must outlive the boundary.
  Boundary(const proto::NodeConfig& config, const EpochSecrets* secrets, std::vector<AgentFactory::Member>& members);

 private:
  class Gate;

  void admit(Address from, Address to, const proto::Message& message, Outbox& out);
  bool takes_set_up(Address from, const proto::Message& message, Outbox& out);
  void call(Address agent, Outbox& out, const std::function<void(Agent&)>& step);
  void let_out(Outbox::Draft draft, Outbox& out);
  void let_out_collision(Outbox::Draft draft, Outbox& out);
  MeetingSetUp& set_up_of(const proto::Sealing::Meeting& meeting, std::uint32_t pass);
  OutgoingSums* sums_from(Address person, Address event);

  const proto::NodeConfig& config_;
  std::optional<Address> delegate_;
  std::optional<MeetingSetUp::Host> host_;  // Set if there are masks.
  Matcher matcher_;
  std::map<Address, Agent*> agents_;
  std::vector<std::unique_ptr<Agent>> gates_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, MeetingSetUp> set_ups_;  // By pass and event.
  std::map<Address, OutgoingSums> outgoing_;                                 // By event; likewise the next.
  std::map<Address, IncomingSums> incoming_;
  std::uint32_t totals_sent_ = 0;
};

}  // namespace almanac
