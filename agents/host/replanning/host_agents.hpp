#pragma once

#include "agents/host/replanning/findings.hpp"
#include "agents/host/replanning/steps.hpp"
#include "common/runtime/replanning.hpp"

namespace almanac {

// The agents of one process over a whole run. That is one negotiation of all meetings or, in a deployed re-plan,
// several of a few: see steps.hpp. The configuration and the strategy must outlive them.
class HostAgents final : public AgentFactory, Replanning {
 public:
  HostAgents(const proto::NodeConfig& config, const Strategy& strategy)
      : config_(config), strategy_(strategy), whole_(config, strategy), places_(config) {}

  void take_secrets(const EpochSecrets& secrets) override;
  bool has_lost_places() const override { return whole_.has_lost_places(); }
  void set_keeps_places(bool keeps_places) override { whole_.set_keeps_places(keeps_places); }
  Replanning* replanning() override { return this; }
  std::vector<Member> assemble(const Absentees& absent) override;

  // Those of the latest negotiation.
  const LocalAgents& latest() const { return part_ ? part_->agents : whole_; }
  // Of the latest negotiation, unless that was of all meetings.
  const std::optional<proto::Step::Scope>& scope() const { return scope_; }
  // The agents that the run goes on without. A re-plan in steps has none.
  Absentees absent() const { return scope_ ? Absentees() : whole_.absent(); }
  // Once the run has ended here.
  const HeldPlaces& places() const { return places_; }
  // Only at the hub, once its last negotiation has ended.
  proto::Result result(std::uint64_t messages) const;
  proto::Attendance attendance() const;
  // The meeting that this one has made way for, if the hub can tell.
  std::optional<MeetingId> cause_of_move(MeetingId id) const;
  bool is_held_back(MeetingId id) const {
    return scope_ && steps_->schedule().held_back.contains(AddressMap::address(id).value);
  }

 private:
  // The agents of one step.
  struct Part {
    Part(proto::NodeConfig narrow, const Strategy& strategy, StandingTimes settled)
        : config(std::move(narrow)), agents(config, strategy, std::move(settled)) {}

    proto::NodeConfig config;
    LocalAgents agents;
  };

  proto::Findings first_findings() const override;
  void begin(const std::optional<proto::Step>& step) override;
  proto::Findings answer(const proto::Step& survey) override;
  std::vector<std::uint64_t> settle(const proto::Attendance& attendance) override;
  std::optional<proto::Step> first_step(const proto::Findings& findings, std::size_t nodes) override;
  std::optional<proto::Step> first_mending_step() override;
  proto::Step next_step(const std::optional<proto::Findings>& findings) override;
  void take_figures(const std::vector<std::uint64_t>& sums) override;

  void obey(const proto::Ruling& ruling);
  void note_places_for_absentees(const proto::Attendance& attendance);

  const proto::NodeConfig& config_;
  const Strategy& strategy_;
  const EpochSecrets* secrets_ = nullptr;
  LocalAgents whole_;
  std::optional<proto::Step::Scope> scope_;  // Unset while all meetings are negotiated.
  std::unique_ptr<Part> part_;               // Null if no meeting is open.
  bool has_negotiated_all_ = false;          // In the latest epoch.
  HeldPlaces places_;
  proto::Findings findings_;    // The latest.
  std::optional<Steps> steps_;  // The hub's; likewise the next.
  OwnFigures figures_;
};

}  // namespace almanac
