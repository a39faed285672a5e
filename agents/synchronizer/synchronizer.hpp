#pragma once

#include "agents/strategies/strategy.hpp"
#include "proto/config.pb.h"

namespace almanac {

// The agent at the hub, of a plain or of a sealed run.
class Synchronizer : public Agent {
 public:
  virtual Standing standing() const = 0;

  // Whole once the agent has finished, but for the count of messages.
  const proto::Result& result() const { return result_; }

 protected:
  // Those that are `absent` have their outcomes from the start.
  Synchronizer(const proto::SynchronizerShare& share, Calendar calendar, const Absentees& absent);

  // Throws ProtocolViolation if it names what there is not.
  void vet(const proto::Outcome& outcome) const;
  void record_progress(const Standing& now);
  // A bound is true only if nobody is absent, and no value is distorted.
  void state_bounds(const std::function<void(proto::Result&)>& report);
  void note_distortion();

  proto::Result& draft() { return result_; }
  const AddressMap& address_map() const { return address_map_; }

 private:
  Calendar calendar_;
  AddressMap address_map_;
  bool sees_true_instance_;
  Standing recorded_;
  proto::Result result_;
};

// For a run in which no event is ready.
void report_bounds_of_nothing(const Strategy& strategy, proto::Result& result);

// `config` must outlive the agent.
std::unique_ptr<Synchronizer> make_synchronizer(const proto::NodeConfig& config, const Calendar& calendar,
                                                const Strategy& strategy, const Absentees& absent);

inline AddressMap address_map_of(const proto::SynchronizerShare& share) {
  return {static_cast<std::size_t>(share.meetings_size()), static_cast<std::size_t>(share.people_size()),
          static_cast<std::size_t>(share.rooms_size()), static_cast<std::size_t>(share.orders_size())};
}

}  // namespace almanac
