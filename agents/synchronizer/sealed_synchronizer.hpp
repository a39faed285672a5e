#pragma once

#include "agents/strategies/totals.hpp"
#include "agents/synchronizer/synchronizer.hpp"

namespace almanac {

// Paces a sealed negotiation. It hears only from the hosts' delegates, and only Totals: in the set-up, after each
// round, and with the outcomes. Each host's are masked, and mean nothing until all have been added.
class SealedSynchronizer final : public Synchronizer {
 public:
  // `config` must outlive the agent.
  SealedSynchronizer(const proto::NodeConfig& config, Calendar calendar, const Strategy& strategy,
                     const Absentees& absent);

  void start(Outbox& out) override;
  void receive(Address from, const proto::Message& message, Outbox& out) override;
  bool finished() const override { return phase_ == Phase::finished; }
  void wind_up() override { hurried_ = true; }
  std::string awaited() const override;
  Standing standing() const override { return standing_; }

 private:
  enum class Phase : std::uint8_t { gathering, negotiating, collecting, finished };

  void await(std::size_t words);
  void take_outcomes(Address delegate, const proto::Totals& totals);
  void go_on(Outbox& out);
  void negotiate(Outbox& out);
  void next_round(Outbox& out);
  void finish(bool keep, Outbox& out);
  const proto::Network::Peer* peer_of(Address delegate) const;

  const proto::NodeConfig& config_;
  const Strategy& strategy_;
  std::vector<Address> delegates_;  // Those that are present.
  std::set<Address> awaited_;
  Words sums_;
  Phase phase_ = Phase::gathering;
  std::unique_ptr<TotalsConductor> conductor_;
  Standing standing_;
  std::uint32_t round_ = 0;  // That the awaited Totals are of.
  bool runs_ahead_ = false;
  bool hurried_ = false;
};

}  // namespace almanac
