#pragma once

#include "agents/event/event_agent.hpp"
#include "agents/representation/representation_agent.hpp"
#include "agents/sealing/delegate/delegate.hpp"
#include "agents/series/in_passes.hpp"
#include "agents/series/owner_folder.hpp"
#include "agents/series/passes.hpp"
#include "agents/synchronizer/synchronizer_agent.hpp"

namespace almanac {

// Each kind of agent in a run with series. Their shares must outlive them.

class EventInPasses final : public InPasses {
 public:
  EventInPasses(const Setting& setting, const proto::EventShare& share, EventAgent& last)
      : InPasses(setting, last), share_(share) {}

 private:
  Agent* begin(const proto::Pass& pass) override;

  const proto::EventShare& share_;
  std::unique_ptr<EventAgent> agent_;
};

class OwnerInPasses final : public InPasses {
 public:
  OwnerInPasses(const Setting& setting, const proto::OwnerShare& share, RepresentationAgent& last)
      : InPasses(setting, last), folder_(share, setting.calendar) {}

 private:
  Agent* begin(const proto::Pass& pass) override;
  void end(const proto::Pass& pass) override;

  OwnerFolder folder_;
  proto::OwnerShare folded_;
  std::unique_ptr<RepresentationAgent> agent_;
};

class DelegateInPasses final : public InPasses {
 public:
  DelegateInPasses(const Setting& setting, Delegate& last) : InPasses(setting, last) {}

 private:
  Agent* begin(const proto::Pass& pass) override;

  std::unique_ptr<Delegate> agent_;
};

class SynchronizerInPasses final : public InPasses {
 public:
  // `settled` are for the occurrences of the series that take part in no pass.
  SynchronizerInPasses(const Setting& setting, Synchronizer& last, StandingTimes settled)
      : InPasses(setting, last), times_(std::move(settled)) {}

  // Adds the standing times and the passes' rounds to the result of the last negotiation.
  void complete(proto::Result& result) const;

 private:
  Agent* begin(const proto::Pass& pass) override;
  void end(const proto::Pass& pass) override;
  void begin_last(Outbox& out) override;

  std::unique_ptr<Synchronizer> agent_;
  StandingTimes times_;
  std::uint64_t rounds_ = 0;
  bool cut_short_ = false;
};

}  // namespace almanac
