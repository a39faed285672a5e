#pragma once

#include <deque>

#include "agents/strategies/rounds/round_event.hpp"
#include "common/support/random.hpp"

namespace almanac {

// One variable of dsa. Its values are its candidates, and having none.
class DsaEvent final : public RoundEvent {
 public:
  explicit DsaEvent(const EventBrief& brief);

  std::optional<Choice> conclude(const proto::Finish& /*finish*/) override {
    return booked_ ? std::optional(Choice{*booked_}) : std::nullopt;
  }

 private:
  struct Rival {
    int room = kNoRoom;  // It is only in the way in that room, if it was a room that told of it.
    std::uint32_t event = 0;
    Slot first = 0;
    Slot last = 0;
    Utility worth = 0;
    Utility penalty = 0;

    auto operator<=>(const Rival&) const = default;
  };

  void vet(const proto::StartRound& start) const override;
  void propose(const proto::StartRound& start, Proposals& proposals) override;
  void observe(std::size_t party, const proto::Collision& collision) override;
  void decide(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end) override;

  void propose_present(proto::Propose& proposal);
  void merge_rivals();
  std::optional<Utility> penalty_at(const Candidate& candidate) const;
  void take_step(proto::Collision::Status status, proto::EndRound& end);

  void begin_booking(bool has_claims);
  bool waits() const;
  void book(proto::Collision::Status status, proto::Decision& decision, proto::EndRound& end);

  Random random_;
  std::deque<std::uint32_t> open_;  // The candidates that have not been refused, best first.
  std::optional<std::uint32_t> present_;
  std::optional<std::uint32_t> reported_;  // The present one of the last round, unless a greater meeting clashed.
  std::optional<std::uint32_t> kept_;
  std::vector<Rival> rivals_;                // Of this round.
  std::optional<std::uint32_t> first_turn_;  // The round from which it may book; set once the search is over.
  bool defers_ = false;                      // To a meeting that it follows.
  bool yields_ = false;                      // To one that wants the same time.

  std::optional<std::size_t> booked_;
};

}  // namespace almanac
