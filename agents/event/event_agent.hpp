#pragma once

#include <variant>

#include "agents/strategies/room_shortlist.hpp"
#include "agents/strategies/strategy.hpp"
#include "common/problem/rules/exceptions.hpp"
#include "proto/config.pb.h"

namespace almanac {

// Speaks for one meeting. It gathers its parties' preferences, negotiates through its side of the run's strategy, then
// announces the result and collects the parties' confirmations. It talks only to its own parties and the synchronizer.
class EventAgent final : public Agent {
 public:
  EventAgent(const proto::EventShare& share, const proto::Settings& settings, const Calendar& calendar,
             const Strategy& strategy, const Absentees& absent);

  void start(Outbox& out) override;
  void receive(Address from, const proto::Message& message, Outbox& out) override;
  bool finished() const override { return std::holds_alternative<Finished>(phase_); }

  // What it has told the synchronizer, with its standing time. It has no start until then.
  const proto::Outcome& outcome() const { return outcome_; }
  // Whether all whom it needs have offered its start of the previous schedule.
  bool can_stay() const { return can_stay_; }

 private:
  // Which parties have sent the one message that a phase awaits from each.
  struct RollCall {
    explicit RollCall(std::size_t parties) : heard(parties), missing(parties) {}
    void tick(std::size_t party);

    std::vector<bool> heard;
    std::size_t missing;
  };
  struct Gathering {
    RollCall roll;
  };
  struct Negotiating {
    std::unique_ptr<EventSide> side;
    std::optional<proto::Message> finish;  // The synchronizer's, until the side is ready for it.
  };
  // A meeting that follows others first asks its orders whether those have a place.
  struct Clearing {
    RollCall roll;
    std::uint32_t round;
    std::optional<Choice> choice;
  };
  struct Confirming {
    RollCall roll;
    std::uint32_t round;
    std::optional<Candidate> place;
    std::vector<bool> attends;
    Utility discomfort = 0;
  };
  struct Finished {};

  void add_party(const proto::EventShare::Party& party, const proto::EventShare& share);
  std::size_t party_at(Address address) const;
  void gather(Gathering& phase, std::size_t party, const proto::Message& message, Outbox& out);
  void take_standing_time(Gathering& phase, const proto::Message& message, Outbox& out);
  void get_ready(Outbox& out);
  void list_candidates();
  void keep_the_fullest_starts();
  void abort(proto::Reason reason, Outbox& out);
  void negotiate(Negotiating& phase, Address from, const proto::Message& message, Outbox& out);
  void conclude(std::optional<Choice> choice, std::uint32_t round, Outbox& out);
  void clear(Clearing& phase, std::size_t party, const proto::Message& message, Outbox& out);
  RollCall roll_of(bool earlier_meetings) const;
  google::protobuf::RepeatedField<std::uint32_t> further_rooms() const;
  void announce(const std::optional<Choice>& choice, std::uint32_t round, Outbox& out);
  void confirm(Confirming& phase, std::size_t party, const proto::Message& message, Outbox& out);

  std::variant<Gathering, Negotiating, Clearing, Confirming, Finished> phase_{Finished{}};
  EventBrief brief_;
  const Strategy& strategy_;
  std::unique_ptr<RoomShortlist> shortlist_;
  std::vector<Address> missing_people_;  // Whose agents are absent, and whom the meeting can do without.
  std::vector<Address> members_;         // Of its pools.
  std::vector<std::size_t> chosen_;      // From its pools, once the negotiation is over.
  std::vector<std::size_t> excusable_;   // Required parties that take part as guests, in a step for a quorum.
  ExceptionCosts exceptions_;            // Only when it speaks for a whole series, in a pass.
  bool awaits_standing_ = false;
  bool is_due_ = true;
  std::optional<Slot> standing_;        // As a position in its series' cycle.
  std::optional<Slot> previous_start_;  // Kept apart, since a standing time overwrites the one in the brief's terms.
  std::optional<Slot> only_start_;
  std::optional<std::pair<Slot, Slot>> allowed_starts_;  // The first and the last, by its orders with fixed meetings.
  bool can_stay_ = false;
  proto::Outcome outcome_;
  bool awaits_the_chosen_ =
      false;  // It must have the people who are chosen for other meetings, and they are not known yet.
  bool lacks_party_ = false;
  bool distorted_ = false;
  bool follows_one_left_out_ = false;
};

}  // namespace almanac
