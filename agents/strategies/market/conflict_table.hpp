#pragma once

#include "agents/strategies/market/candidate_table.hpp"

namespace almanac::market {

// What an event has been told of other meetings' holds, and what that makes of each of its candidates.
class ConflictTable {
 public:
  struct Prospect {
    Utility worth =
        0;             // With the best guests that can come, less what its attendees would give up as guests elsewhere.
    Utility cost = 0;  // The stakes of the meetings in the way, each counted once.
  };

  ConflictTable(const EventBrief& brief, const CandidateTable& table);

  static void vet(const proto::market::News& news);
  void hear(std::size_t party, const proto::market::News& news);
  void reconsider() { stale_ = true; }

  // Call this after hearing, before asking.
  void refresh();

  const std::vector<Prospect>& prospects() const { return prospects_; }

  // The guests that make up a candidate's worth: ascending.
  std::vector<std::size_t> best_guests(std::size_t candidate) const;
  Utility worth_with(std::size_t candidate, const std::vector<std::size_t>& guests) const;

 private:
  struct Obstacle {
    std::uint64_t key;  // The token; above it, for one that counts at one party alone, that party's position plus 1.
    std::pair<Slot, Slot> range;
    std::uint32_t first;
    std::uint32_t end;  // Positions of starts.
    Utility stake;
    std::uint32_t reporters;
    bool soft;
  };

  Obstacle* find(std::size_t party, std::uint32_t token);
  Obstacle* find_key(std::uint64_t key);
  void add(std::size_t party, const proto::market::Block& block);
  void weigh_local(const Obstacle& obstacle);
  void list_guests(std::size_t start, std::vector<SeatGain>& guests) const;
  Utility toll_at(std::size_t party, std::size_t start) const {
    return tolls_[table_.row_of[party] * table_.starts.size() + start];
  }

  const EventBrief& brief_;
  const CandidateTable& table_;
  std::vector<Obstacle> obstacles_;  // By key.
  bool stale_ = true;
  std::vector<Prospect> prospects_;
  std::vector<Utility> costs_;   // By start: stakes in the way of the required attendees,
  std::vector<Utility> losses_;  // and what they would give up as guests.
  std::vector<Utility> tolls_;   // By row and start: what a guest would give up, or further stakes in a room.
};

}  // namespace almanac::market
