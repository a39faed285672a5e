#pragma once

#include "agents/strategies/strategy.hpp"
#include "proto/config.pb.h"

namespace almanac {

// A run with series is several negotiations in a row, between the same agents and under the same strategy.
//
// First comes a *pass* for each way to repeat, the most frequent first. It is an ordinary negotiation in a short
// calendar, the cycle, in which a series is one meeting and its start is the standing time. So half a year costs no
// more there than a week. Last comes the negotiation of all meetings in the real calendar, in which each occurrence
// holds to its standing time as a re-planned meeting does to its old start.
//
// This class runs an agent's parts one after another. No barrier separates them: an agent that is done with one part
// opens the next, and its first message waits with any receiver who is not there yet. No sender can be further ahead
// than that, since every part needs an answer to it.
class InPasses : public Agent {
 public:
  // What all agents of a process share. All of it must outlive them.
  struct Setting {
    const proto::NodeConfig& config;
    Calendar calendar;
    const Strategy& strategy;
    const Absentees& absent;
  };

  // `last` plays the part in the real calendar.
  InPasses(const Setting& setting, Agent& last) : setting_(setting), last_(last) {}

  void start(Outbox& out) final;
  void receive(Address from, const proto::Message& message, Outbox& out) final;
  bool finished() const final { return present_ == &last_ && last_.finished(); }
  void wind_up() final;
  std::string awaited() const final { return present_ == nullptr ? "" : present_->awaited(); }

 protected:
  // The agent for that pass, which lives until `end` has been called. Null if there is no part in it.
  virtual Agent* begin(const proto::Pass& pass) = 0;
  virtual void end(const proto::Pass& /*pass*/) {}
  virtual void begin_last(Outbox& /*out*/) {}

  const Setting& setting() const { return setting_; }

 private:
  std::uint32_t number() const;
  void open_next(Outbox& out);
  void move_on(Outbox& out);

  const Setting& setting_;
  Agent& last_;
  Agent* present_ = nullptr;
  int position_ = -1;  // Among the configuration's passes; one past them for the last part.
  bool wound_up_ = false;
  std::map<std::pair<std::uint32_t, Address>, proto::Message> early_;  // By pass and sender.
};

}  // namespace almanac
