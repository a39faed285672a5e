#pragma once

#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "common/runtime/outbox.hpp"

namespace almanac {

// A message that is out of turn, out of range or from the wrong agent. The runtime reports it and drops it.
class ProtocolViolation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Refuses the message in hand unless `condition` holds. Call it before changing any state, so that a refused message
// changes nothing.
inline void demand(bool condition, const char* otherwise) {
  if (!condition) throw ProtocolViolation(otherwise);
}

// A state machine with no socket, clock, thread or file: equal configuration and input give equal output.
class Agent {
 public:
  virtual ~Agent() = default;

  virtual void start(Outbox& out) = 0;

  // The runtime vouches for `from`. The message is gone after the call.
  virtual void receive(Address from, const proto::Message& message, Outbox& out) = 0;

  virtual bool finished() const = 0;

  // The time is up: end soon, with the best that there is.
  virtual void wind_up() {}

  // Whom it is waiting for, to name in an error.
  virtual std::string awaited() const { return {}; }
};

// Agents that the run goes on without.
using Absentees = std::set<Address>;

class EpochSecrets;
class Replanning;

// Makes the agents of one process, afresh for each epoch.
class AgentFactory {
 public:
  struct Member {
    Address address;
    Agent* agent;
  };

  virtual ~AgentFactory() = default;

  // In a run that agrees keys, called before each `assemble`. The secrets live as long as those agents.
  virtual void take_secrets(const EpochSecrets& /*secrets*/) {}

  // At the hub, once its agents have finished: whether one further epoch must secure the places of a re-plan.
  virtual bool has_lost_places() const { return false; }
  // Called before each `assemble`: whether this is that epoch.
  virtual void set_keeps_places(bool /*keeps_places*/) {}

  // Null unless its agents can re-plan in steps.
  virtual Replanning* replanning() { return nullptr; }
  // The agents live until the next call.
  virtual std::vector<Member> assemble(const Absentees& absent) = 0;
};

}  // namespace almanac
