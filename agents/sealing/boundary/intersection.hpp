#pragma once

#include <map>

#include "agents/sealing/boundary/masks.hpp"

// Finds the positions that are open to all of some hosts, with the hub as a helper that learns none of them.
//
// Each host has a 128-bit word for each position: 0 if that is open to it, and else a random number. It masks them, and
// the hub adds them up and says which sums are 0. So a host learns the common positions and nothing of the others. None
// of the hosts could do the adding: it would subtract its own words, and see what is open to all the others.
//
// The hosts share a seed that the hub lacks. From it they shuffle the positions among as many dummies, of which a
// random number are open to all. So the hub learns neither which positions are open, nor more than a rough bound on how
// many.
namespace almanac {

class SecretOrder {
 public:
  SecretOrder(const SecretKey& seed, std::size_t positions);

  // Before masking. `closing` is a key that no other host has.
  Words words_for(const std::vector<bool>& is_open, const SecretKey& closing, const StreamLabel& label) const;
  // Throws ProtocolViolation if the hub's answer cannot be true of a host with those openings.
  std::vector<bool> common_among(const std::vector<bool>& is_open, const std::string& zeros) const;

 private:
  bool is_open_at(const std::vector<bool>& is_open, std::size_t place) const;

  std::vector<std::uint32_t> order_;  // For each place in a message, the position; the dummies follow the real ones.
  std::size_t open_dummies_;
};

// The hub's part.
class Matcher {
 public:
  // The configuration must outlive it.
  explicit Matcher(const proto::NodeConfig& config) : config_(config) {}

  // Answers all hosts of the meeting, once it has the Openings of all.
  void hear(Address delegate, const proto::Message& message, Outbox& out);

 private:
  struct Search {
    std::set<NodeId> heard;
    std::optional<Words> sums;
  };

  const proto::NodeConfig& config_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Search> searches_;  // By pass and event.
};

}  // namespace almanac
