#include "agents/synchronizer/sealed_synchronizer.hpp"

#include "common/runtime/sealing.hpp"
#include "common/support/text.hpp"

namespace almanac {

SealedSynchronizer::SealedSynchronizer(const proto::NodeConfig& config, Calendar calendar, const Strategy& strategy,
                                       const Absentees& absent)
    : Synchronizer(config.synchronizer(), std::move(calendar), absent), config_(config), strategy_(strategy) {
  for (const std::uint32_t delegate : config.sealing().delegates()) {
    if (!absent.contains(Address(delegate))) delegates_.emplace_back(delegate);
  }
}

void SealedSynchronizer::start(Outbox& out) {
  await(kWordsIn<ReadyTotals>);
  while (delegates_.empty() && !finished()) go_on(out);
}

void SealedSynchronizer::await(std::size_t words) {
  awaited_ = {delegates_.begin(), delegates_.end()};
  sums_.assign(words, 0);
}

void SealedSynchronizer::receive(Address from, const proto::Message& message, Outbox& out) {
  const proto::Totals& totals = message.totals();
  demand(message.has_totals() && awaited_.contains(from) && message.round() == round_, "it is out of turn");
  demand(totals.words_size() == std::ssize(sums_), "the totals are of another kind");
  if (phase_ == Phase::collecting) take_outcomes(from, totals);
  std::ranges::transform(sums_, totals.words(), sums_.begin(), std::plus());
  awaited_.erase(from);
  if (awaited_.empty()) go_on(out);
}

// Null for the hub's own, in a local run.
const proto::Network::Peer* SealedSynchronizer::peer_of(Address delegate) const {
  const auto& peers = config_.network().peers();
  const auto found = std::ranges::find(peers, node_of_delegate(config_, delegate).value, &proto::Network::Peer::node);
  return found == peers.end() ? nullptr : &*found;
}

void SealedSynchronizer::take_outcomes(Address delegate, const proto::Totals& totals) {
  const proto::Network::Peer* peer = peer_of(delegate);
  demand(totals.events_size() == totals.outcomes_size(), "events and outcomes differ in number");
  for (int nth = 0; nth < totals.events_size(); ++nth) {
    demand(address_map().is_meeting(Address(totals.events(nth))) &&
               (peer == nullptr || std::ranges::binary_search(peer->agents(), totals.events(nth))),
           "that is none of its meetings");
    demand(totals.outcomes(nth).utility() == 0, "the utility belongs in the totals");
    vet(totals.outcomes(nth));
  }
  for (int nth = 0; nth < totals.events_size(); ++nth)
    *draft().mutable_outcomes(static_cast<int>(AddressMap::meeting(Address(totals.events(nth))).value)) =
        totals.outcomes(nth);
}

void SealedSynchronizer::go_on(Outbox& out) {
  if (phase_ == Phase::gathering) return negotiate(out);
  if (phase_ == Phase::negotiating) {
    conductor_->close_round(sums_);
    round_ += runs_ahead_ ? 1 : 0;
    standing_ = {round_, conductor_->standing().welfare, conductor_->standing().placed};
    record_progress(standing_);
    return next_round(out);
  }
  const auto totals = from_words<FinalTotals>(sums_);
  draft().set_welfare(std::clamp<Utility>(totals.welfare, 0, kMostBonusInAll / 4));
  draft().set_discomfort(totals.discomfort);
  if (draft().has_bonus()) draft().set_bonus(std::max<Utility>(0, totals.bonus));
  phase_ = Phase::finished;
}

void SealedSynchronizer::negotiate(Outbox& out) {
  const auto ready = from_words<ReadyTotals>(sums_);
  if (ready.distorted != 0) note_distortion();
  if (ready.events <= 0 || ready.events > static_cast<Utility>(address_map().meetings) || ready.top_utility <= 0) {
    state_bounds([&](proto::Result& result) { report_bounds_of_nothing(strategy_, result); });
    return finish(false, out);
  }
  phase_ = Phase::negotiating;
  conductor_ = strategy_.make_totals_conductor(config_.settings(), config_.synchronizer().seed(), ready);
  next_round(out);
}

void SealedSynchronizer::next_round(Outbox& out) {
  if (const std::optional<proto::StartRound> start = conductor_->plan_round(hurried_)) {
    runs_ahead_ = start->has_then();
    *out.send(delegates_, ++round_).mutable_start_round() = *start;
    return await(conductor_->words_awaited());
  }
  draft().set_rounds(round_);
  state_bounds([&](proto::Result& result) { conductor_->report(result); });
  finish(conductor_->keeps(), out);
}

void SealedSynchronizer::finish(bool keep, Outbox& out) {
  out.send(delegates_, round_).mutable_finish()->set_keep(keep);
  phase_ = Phase::collecting;
  await(kWordsIn<FinalTotals>);
}

std::string SealedSynchronizer::awaited() const {
  std::vector<std::string> names;
  for (const Address delegate : awaited_) {
    const proto::Network::Peer* peer = peer_of(delegate);
    names.push_back(peer == nullptr ? "this process's own agents" : printable(peer->name()));
  }
  return listed(names);
}

}  // namespace almanac
