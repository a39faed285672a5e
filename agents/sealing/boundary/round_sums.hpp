#pragma once

#include "agents/sealing/boundary/masks.hpp"

// In each round of `market`, a required attendee tells a meeting a price or a day's cost for every start. In a sealed
// run those are taken out of their Collision, and the meeting gets only the sum over all who are on other hosts than
// its own.
//
// No message is held back. The last Collision that a host's attendees send in a round carries that host's masked sums,
// and the last of those to arrive gives the event the total. An event only ever adds such figures up, so it cannot
// tell.
namespace almanac {

// At a host of required attendees, for one meeting that runs elsewhere.
class OutgoingSums {
 public:
  // The secrets and the meeting must outlive it.
  OutgoingSums(const EpochSecrets& secrets, const proto::Sealing::Meeting& meeting);

  void note(const proto::Propose& proposal);
  // Whether this round's Collisions are to be passed through `conceal`.
  bool has_figures() const { return kind_ != Kind::none; }
  void conceal(proto::Message& message);

 private:
  enum class Kind : std::uint8_t { none, prices, day_costs };

  void take_out(proto::market::Prices& prices);
  void take_out(proto::market::News& news);

  const EpochSecrets& secrets_;
  std::uint32_t event_;
  std::vector<NodeId> ring_;
  int attendees_;
  int heard_ = 0;
  Kind kind_ = Kind::none;
  Words sums_;  // For each start; and last, how many have days, or the cost of keeping.
};

// At the meeting's host.
class IncomingSums {
 public:
  explicit IncomingSums(std::size_t hosts) : hosts_(hosts) {}

  // The message to give the event in place of this one, if it was the last.
  std::optional<proto::Message> reveal(const proto::Message& message);

 private:
  std::size_t hosts_;
  std::size_t heard_ = 0;
  std::optional<Words> sums_;
};

}  // namespace almanac
