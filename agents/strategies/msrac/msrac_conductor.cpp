#include <set>

#include "agents/strategies/msrac/msrac.hpp"

namespace almanac {
namespace {

// There are no rounds to pace: it admits the events, and detects that the negotiation has ended.
class MsracConductor final : public Conductor {
 public:
  explicit MsracConductor(const ConductorBrief& brief) : brief_(brief), events_(brief.addresses.size()) {}

  void start(Outbox& out) override {
    const std::set<std::uint32_t> late(brief_.settings.late_events().begin(), brief_.settings.late_events().end());
    for (std::size_t event = events_.size(); event-- > 0;) {
      if (late.contains(brief_.addresses[event].value)) {
        latecomers_.push_back(event);
      } else {
        admit(event, out);
      }
    }
    on_time_ = unsettled_;
    admit_latecomer(out);
  }

  void hear(std::size_t event, const proto::Message& message, Outbox& out) override {
    EventState& state = events_[event];
    const proto::msrac::Settled& settled = message.settled();
    demand(message.has_settled() && state.admitted, "it is out of turn");
    demand(settled.utility() >= 0 && settled.utility() <= brief_.entrants[event].top_utility,
           "the utility is out of range");
    for (const std::uint64_t eviction : settled.evictions()) {
      if (open_evictions_.erase(eviction) == 0) open_evictions_.insert(eviction);
    }
    unsettled_ -= std::exchange(state.settled, true) ? 0 : 1;
    standing_.welfare += settled.utility() - std::exchange(state.utility, settled.utility());
    standing_.placed -= std::exchange(state.placed, settled.has_start()) ? 1 : 0;
    standing_.placed += state.placed ? 1 : 0;
    admit_latecomer(out);
  }

  bool awaits(std::size_t event) const override { return unsettled_ == 0 || !events_[event].settled; }
  bool finished() const override { return unsettled_ == 0 && open_evictions_.empty() && latecomers_.empty(); }
  Standing standing() const override { return standing_; }

 private:
  struct EventState {
    bool admitted = false;
    bool settled = false;
    bool placed = false;
    Utility utility = 0;
  };

  void admit(std::size_t event, Outbox& out) {
    events_[event].admitted = true;
    ++unsettled_;
    out.send(brief_.addresses[event], 0).mutable_admit();
  }

  // Admits one late meeting for each report, once half of the punctual ones have settled, so that they meet a
  // negotiation that is under way.
  void admit_latecomer(Outbox& out) {
    if (latecomers_.empty() || 2 * unsettled_ > on_time_) return;
    admit(latecomers_.back(), out);
    latecomers_.pop_back();
  }

  const ConductorBrief& brief_;
  std::vector<EventState> events_;
  std::vector<std::size_t> latecomers_;
  std::size_t on_time_ = 0;
  std::size_t unsettled_ = 0;
  std::set<std::uint64_t> open_evictions_;  // Reported by only one of the evicting and the evicted event so far.
  Standing standing_;
};

}  // namespace

std::unique_ptr<Conductor> make_msrac_conductor(const ConductorBrief& brief) {
  return std::make_unique<MsracConductor>(brief);
}

}  // namespace almanac
