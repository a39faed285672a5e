#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "agents/strategies/options.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/owner_rules.hpp"
#include "common/problem/solution.hpp"
#include "common/runtime/agent.hpp"
#include "common/support/lists.hpp"
#include "proto/report.pb.h"
#include "proto/settings.pb.h"

// The seam between the agents and the strategies. The agents do the set-up and the end; between the two, each hands
// its messages to its side of the strategy.
namespace almanac {

// A meeting's bonuses, with the start that it is pinned to.
struct Terms : Bonuses {
  std::optional<Slot> pinned;
  Lead lead;
};

class RoomShortlist;

// What an event knows after the set-up. It outlives the event's side.
struct EventBrief {
  const proto::Settings& settings;
  Calendar calendar;
  Slot length = 1;
  std::uint64_t seed = 0;
  std::vector<Address> addresses;  // Of the parties, ascending.
  std::vector<Party>
      parties;  // In the same order. Only the offers of optional attendees and of pools' members are kept.
  std::vector<Candidate> candidates;  // Never empty.
  std::size_t attendees = 0;
  Terms terms;
  std::vector<int> seats;              // For each of its pools, how many are to be chosen.
  RoomShortlist* shortlist = nullptr;  // Null unless the strategy shortlists rooms, and there are many.

  bool follows_another() const { return is_in(Role::follows, parties, &Party::role); }
  std::uint32_t room_address(const Candidate& candidate) const {
    return candidate.room == kNoRoom ? 0 : addresses[candidate.room].value;
  }
};

// An event's result: one of its brief's candidates.
struct Choice {
  std::size_t candidate = 0;
  std::optional<std::vector<std::size_t>> guests;  // The optional parties to invite; if unset, the keenest that fit.
};

// A meeting's part of a strategy. A party is named by its position in the brief.
class EventSide {
 public:
  virtual ~EventSide() = default;
  virtual void hear_synchronizer(const proto::Message& message, Outbox& out) = 0;
  virtual void hear_party(std::size_t party, const proto::Message& message, Outbox& out) = 0;
  // While this is true, the synchronizer's Finish is held back.
  virtual bool is_running_ahead() const { return false; }
  virtual std::optional<Choice> conclude(const proto::Finish& finish) = 0;
  // Asked after `conclude`: the parties that it has chosen from its pools. Without enough, the meeting is left out.
  virtual std::vector<std::size_t> chosen(const proto::Finish& /*finish*/) const { return {}; }
};

// One meeting, as a person or a room knows it.
struct Invitation {
  Address event;
  Slot length = 1;
  LocationId location;
  Role role = Role::required;
  std::span<const Slot> starts;        // The starts that are open to a person, ascending.
  std::span<const Preference> values;  // Their true preference for each of those.
  std::vector<Offer> released;         // What an optional attendee told the event.
  // For each slot from the first start on, whether it is offered; empty if the starts are too sparse for that to pay.
  // Every proposal asks, and in a large run a search of `starts` would miss the processor's cache at each step.
  std::vector<bool> offered;
  Slot first_start = 0;
  Panel panel = 0;

  void index_starts();
  bool offers(Slot start) const {
    if (offered.empty()) return true_value(start) > 0;
    return start >= first_start && start - first_start < std::ssize(offered) && offered[start - first_start];
  }

  Span span_at(Slot start) const { return {start, start + length, location, panel}; }
  Preference true_value(Slot start) const;
  BookingRequest request_at(Slot start) const { return {span_at(start), !is_person(role) || offers(start)}; }
};

// What a person or a room knows. It outlives their side.
struct OwnerBrief {
  const proto::Settings& settings;
  Calendar calendar;
  Address self;
  Travel travel;
  std::span<const Slot> busy;
  std::vector<Invitation> invitations;  // By event address.
  WorkingDays days;
  std::optional<Gap> order;  // If set, the owner has no calendar, and only keeps its two meetings in order.

  // A room's agent has no travel times, and leaves the count of seats to the events, which know who comes.
  OwnerRules rules() const {
    return order ? OwnerRules::of_order(calendar, *order) : OwnerRules::of_person(calendar, busy, travel, days);
  }

  // For an order: the position of its earlier or its later meeting, unless that one's agent is absent.
  std::optional<std::size_t> invitation_that(Role role) const;
  bool is_open(const Invitation& invitation, Slot start) const { return rules().is_open(invitation.request_at(start)); }

  // Whether a meeting in `room` (an address, or 0) would need this owner, rather than merely welcome them.
  bool is_needed(const Invitation& invitation, std::uint32_t room) const {
    return is_always_needed(invitation.role) || (invitation.role == Role::room && room == self.value);
  }
  // The same for a message that names a room and those who are chosen.
  template <class Request>
  bool is_needed_by(const Invitation& invitation, const Request& request) const {
    return is_needed(invitation, request.room()) ||
           (invitation.role == Role::member && is_in(self.value, request.chosen()));
  }
};

// A person's or room's part of a strategy. A meeting is named by its position among the brief's invitations.
class OwnerSide {
 public:
  virtual ~OwnerSide() = default;
  virtual void hear(std::size_t invitation, const proto::Message& message, Outbox& out) = 0;

  // Called for an event that aborted during the set-up, and so will never speak.
  virtual void forget(std::size_t invitation, Outbox& out) = 0;
};

// What the synchronizer knows after the set-up. An event is named by its position here.
struct ConductorBrief {
  // What an event's Ready said.
  struct Entrant {
    Utility top_utility = 0;
    std::uint32_t attendees = 0;
    Utility top_bonus = 0;
    Utility stated_bonus = 0;
    Utility precedence = 0;
    bool is_anchored = false;

    // Whether a pin or re-planning changes what its place is worth.
    bool is_steered() const { return top_bonus != stated_bonus; }
    // Throws ProtocolViolation if what it reports is more than it can have.
    void vet(const proto::EndRound& end) const {
      demand(end.utility() >= 0 && end.utility() <= top_utility, "the utility is out of range");
      demand(end.bonus() >= 0 && end.bonus() <= top_bonus, "the bonus is out of range");
    }
  };

  const proto::Settings& settings;
  std::uint64_t seed = 0;
  std::vector<Address> addresses;  // Of the events that are ready, ascending. Never empty.
  std::vector<Entrant> entrants;   // In the same order.
};

// The synchronizer's part of a strategy.
class Conductor {
 public:
  virtual ~Conductor() = default;
  virtual void start(Outbox& out) = 0;
  virtual void hear(std::size_t event, const proto::Message& message, Outbox& out) = 0;
  virtual bool awaits(std::size_t event) const = 0;
  virtual bool finished() const = 0;
  // The time is up: end soon, with the best that there is.
  virtual void wind_up() {}
  virtual Standing standing() const = 0;

  // Asked once it has finished: the `keep` of that event's Finish.
  virtual bool keeps(std::size_t /*event*/) const { return false; }
  virtual void report(proto::Result& /*result*/) const {}
};

class Tallier;
class TotalsConductor;
struct ReadyTotals;

struct Strategy {
  std::string_view name;
  std::unique_ptr<EventSide> (*make_event_side)(const EventBrief&);
  std::unique_ptr<OwnerSide> (*make_owner_side)(const OwnerBrief&);
  std::unique_ptr<Conductor> (*make_conductor)(const ConductorBrief&);
  bool anytime = false;  // It has a schedule worth keeping when it is interrupted.
  bool proves_bound = false;
  StrategyOptions options{};
  bool shortlists_rooms = false;  // See room_shortlist.hpp.
  // For a sealed run: see totals.hpp. Null if the strategy cannot be sealed.
  std::unique_ptr<Tallier> (*make_tallier)(const ConductorBrief&) = nullptr;
  std::unique_ptr<TotalsConductor> (*make_totals_conductor)(const proto::Settings&, std::uint64_t seed,
                                                            const ReadyTotals&) = nullptr;
};

// For a strategy's table entry: `&make_side<EventSide, MyEvent>`.
template <class Side, class Concrete, class Brief>
std::unique_ptr<Side> make_side(const Brief& brief) {
  return std::make_unique<Concrete>(brief);
}

template <class Concrete>
std::unique_ptr<TotalsConductor> make_totals_conductor(const proto::Settings& settings, std::uint64_t seed,
                                                       const ReadyTotals& ready) {
  return std::make_unique<Concrete>(settings, seed, ready);
}

}  // namespace almanac
