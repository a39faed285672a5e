#pragma once

#include <map>

#include "common/model/instance.hpp"
#include "common/runtime/agent.hpp"

namespace almanac {

// A person's honest agent, whose prices are raised on their way out by a multiple of the person's dislike of each
// start. Every answer in a round of pricing is marked up, also one in which the honest agent states no prices because
// they are all 0.
class PriceInflater final : public Agent {
 public:
  PriceInflater(Agent& honest, const Instance& instance, PersonId person)
      : honest_(honest), instance_(instance), person_(person) {}

  void start(Outbox& out) override { honest_.start(out); }
  bool finished() const override { return honest_.finished(); }
  void receive(Address from, const proto::Message& message, Outbox& out) override;

 private:
  struct Event {
    std::vector<Utility> markups;  // By its starts.
    bool awaits_prices = false;
  };

  void note(Address event, const proto::Propose& proposal);
  void post_marked_up(Outbox::Draft draft, Outbox& out);

  Agent& honest_;
  const Instance& instance_;
  PersonId person_;
  std::map<Address, Event> events_;
};

}  // namespace almanac
