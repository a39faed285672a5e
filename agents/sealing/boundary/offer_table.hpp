#pragma once

#include "agents/strategies/totals.hpp"
#include "proto/config.pb.h"

namespace almanac {

// What one host's required attendees offer one meeting, together, laid out so that every host has the same positions.
//
// There is a position for each start of the meeting's public window. A series that is choosing its standing time also
// has one for each start and occurrence, which is open if nobody would miss that occurrence there. It is closed
// wherever the start itself is, or it would tell a host of the others' time at a start that it cannot make itself.
class OfferTable {
 public:
  OfferTable(const proto::NodeConfig& config, const proto::Sealing::Meeting& meeting, std::uint32_t pass);

  void add(const proto::Preferences& preferences);

  const std::vector<bool>& openings() const { return is_open_; }
  bool is_distorted() const { return is_distorted_; }

  // These take the positions that are open to all hosts.
  std::vector<Slot> starts_among(const std::vector<bool>& common) const;
  Words sums_at(const std::vector<bool>& common) const;
  void add_misses(const std::vector<bool>& common, proto::Preferences& preferences) const;

 private:
  std::optional<std::size_t> position_of(Slot start) const;

  std::vector<Slot> starts_;
  std::size_t occurrences_ = 0;
  std::vector<bool> is_open_;  // The starts, and then the same again for each occurrence.
  Words sums_;                 // By start.
  bool is_distorted_ = false;
};

// Leaves out all that they say of other starts than these, which are ascending.
void restrict_to(std::span<const Slot> starts, proto::Preferences& preferences);

}  // namespace almanac
