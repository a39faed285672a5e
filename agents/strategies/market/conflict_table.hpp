#pragma once

#include "agents/strategies/market/candidate_table.hpp"
#include "agents/strategies/market/market.hpp"

namespace almanac::market {

// A candidate, and who comes to it besides the required attendees. The lists are ascending.
struct Hold {
  std::size_t candidate = 0;
  std::vector<std::size_t> guests;
  std::vector<std::size_t> chosen;

  bool operator==(const Hold&) const = default;
};

// What an event has been told of other meetings' holds, and from that what each of its candidates is worth and would
// cost. Owners send only changes, so this is the event's copy of their state.
//
// A hold that blocks required attendees is counted once, however many of them report it, since it is displaced once. A
// hold that blocks a room, a guest, a member of a pool, or an attendee who is only a guest there, is counted for that
// party alone. So pools add no candidates: the best members are chosen for each start as things stand.
class ConflictTable {
 public:
  struct Prospect {
    // Utility and bonus, with the best guests and members who can come, less what its attendees would give up as guests
    // elsewhere and what it would add to their days.
    Utility worth = 0;
    Utility cost = 0;  // The stakes of the holds that it would displace.

    void operator+=(const Prospect& other) {
      *this = {clamped_sum(worth, other.worth), saturated_sum(cost, other.cost)};
    }
  };

  ConflictTable(const EventBrief& brief, const CandidateTable& table);

  void vet(const proto::market::News& news) const;
  void hear(std::size_t party, const proto::market::News& news);
  void invalidate() { stale_ = true; }
  // For an event that has rested: its parties will tell it of all holds afresh.
  void forget_holds() {
    blockers_.clear();
    invalidate();
  }
  // If the event may not displace others, it chooses members who are free before any who are keener.
  void allow_displacing(bool allowed) { stale_ = std::exchange(may_displace_, allowed) != allowed || stale_; }

  // Brings `prospects` and the two functions below it up to date with what was heard.
  void refresh();

  const std::vector<Prospect>& prospects() const { return prospects_; }

  // With the people whom the candidate's prospect counts.
  Hold best_hold(std::size_t candidate) const;
  Prospect prospect_of(const Hold& hold) const;
  // Whether no hold is in the way of a candidate's required attendees, whatever its room.
  bool are_people_free(std::size_t candidate) const { return costs_[table_.start_of[candidate]] == 0; }
  // What a candidate would add to the days of its required attendees.
  Utility discomfort(std::size_t candidate) const {
    return discomfort_.empty() ? 0 : discomfort_[table_.start_of[candidate]];
  }

 private:
  // Another meeting's hold.
  struct Blocker {
    std::uint64_t key;  // Its token. If it counts for one party alone, the upper half is that party's position plus 1.
    std::pair<Slot, Slot> range;  // The first and the last slot at which this meeting cannot start.
    std::uint32_t first;          // The first blocked position in the table's starts.
    std::uint32_t end;            // One past the last.
    Utility stake;
    std::uint32_t reporters;  // How many parties have told of it. It is gone when all have taken it back.
    bool soft;                // The party is only a guest there, and would simply leave.
  };

  Blocker* find(std::size_t party, std::uint32_t token);
  Blocker* find_key(std::uint64_t key);
  void add(std::size_t party, const proto::market::Block& block);
  void add_day_costs(std::size_t party, const proto::market::DayCosts& costs);
  Utility guest_discomfort(std::size_t party, std::size_t start) const {
    return discomfort_.empty() ? 0 : discomfort_[(1 + table_.row_of[party]) * table_.starts.size() + start];
  }
  Prospect prospect_of_member(std::size_t party, std::size_t start) const;
  std::optional<std::vector<std::size_t>> best_members(std::size_t start) const;
  Prospect prospect_of_pools(std::size_t start) const;
  void weigh_local(const Blocker& blocker);
  void weigh_order(const Blocker& blocker);
  void list_guests(std::size_t start, std::vector<SeatGain>& guests) const;
  Utility party_cost(std::size_t party, std::size_t start) const {
    return party_costs_[table_.row_of[party] * table_.starts.size() + start];
  }

  const EventBrief& brief_;
  const CandidateTable& table_;
  std::vector<Blocker> blockers_;  // By key.
  bool stale_ = true;
  bool may_displace_ = false;
  std::vector<Prospect> prospects_;
  std::vector<Utility> costs_;   // By start: the stakes in the way of the required attendees.
  std::vector<Utility> losses_;  // By start: what required attendees would give up as guests elsewhere.
  std::vector<Utility>
      party_costs_;  // By row and start: what a guest would give up, or the stakes in the way of a member or a room.
  // Empty until some attendee tells of their days. The sums of what they told, by start.
  std::vector<Utility> discomfort_;      // A row for the required attendees, and then one for each guest and member.
  std::vector<Utility> evictions_;       // With the same rows, if there are pools; else with only the first.
  std::vector<Utility> choosing_costs_;  // By row, if there are pools: what being chosen adds to that member's load.
};

}  // namespace almanac::market
