#include "tests/simulator/booking_check.hpp"

#include <fmt/format.h>

#include <set>

#include "common/explain/violations.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/panels.hpp"
#include "common/problem/rules/agenda.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac::test {
namespace {

// Strategies in which an event books once and rests: the bookings of a stage are always a valid schedule.
class FirmBookings final : public BookingCheck {
 public:
  using BookingCheck::BookingCheck;

  void see(Address from, std::span<const Address> /*to*/, const proto::Message& message, Fouls& fouls) override {
    if (message.has_start_round() &&
        std::exchange(stage_, message.start_round().stage()) != message.start_round().stage())
      booked_.assign(booked_.size(), {});
    if (message.has_propose()) proposed_[from] = placement(from, message.propose());
    if (message.decision().verdict() != proto::Decision::ACQUIRE || !message.decision().rests()) return;
    booked_[AddressMap::meeting(from)] = proposed_[from];
    judge("the bookings", booked_, fouls);
  }

 private:
  std::uint32_t stage_ = 0;
  std::map<Address, Placement> proposed_;
  Placements booked_{instance_.meetings.size()};
};

// market: after each round the holds that the events report are a valid schedule, and so are the kept starts.
class MarketHolds final : public BookingCheck {
 public:
  using BookingCheck::BookingCheck;

  void see(Address from, std::span<const Address> to, const proto::Message& message, Fouls& fouls) override {
    if (from == kSynchronizer) return see_synchronizer(to, message, fouls);
    if (from.value >= addresses_.agents()) return note_keeping(to, message);
    if (message.collision().news().dropped()) {
      for (const Address event : to) {
        Placement& held = held_[AddressMap::meeting(event)];
        if (needs(from, held)) held = {};
      }
    }
    if (!addresses_.is_meeting(from)) return;
    const MeetingId id = AddressMap::meeting(from);
    if (const proto::Propose& proposal = message.propose(); proposal.has_position()) {
      if (moving_.erase(id) > 0) held_[id] = bids_[id];
      if (proposal.position().restore()) held_[id] = kept_[id];
      if (!proposal.position().holds()) held_[id] = {};
      bids_[id] = placement(from, proposal);
    }
    if (message.decision().verdict() == proto::Decision::ACQUIRE && !message.decision().rests()) moving_.insert(id);
    if (message.has_end_round()) reported_[id] = held_[id];
  }

 private:
  void see_synchronizer(std::span<const Address> to, const proto::Message& message, Fouls& fouls) {
    if (reported_ != judged_) judge("the holds", judged_ = reported_, fouls);
    note_keeping(to, message);
    if (kept_ != judged_kept_) judge("the kept starts", judged_kept_ = kept_, fouls, /*is_a_result=*/true);
  }

  // In a sealed run each delegate passes this on in its own time, so it is judged when the synchronizer next speaks.
  void note_keeping(std::span<const Address> to, const proto::Message& message) {
    if (!message.start_round().keep() && !message.finish().keep()) return;
    for (const Address event : to) {
      if (addresses_.is_meeting(event)) kept_[AddressMap::meeting(event)] = reported_[AddressMap::meeting(event)];
    }
  }

  Placements held_{instance_.meetings.size()};
  Placements reported_ = held_;
  Placements judged_ = held_;
  Placements kept_ = held_;
  Placements judged_kept_ = held_;
  Placements bids_ = held_;
  std::set<MeetingId> moving_;
};

// msrac: the requests that one person or room has accepted, and not evicted, never clash. Two meetings may each be
// accepted somewhere for a while, so there is no valid schedule to ask for until the end.
class AcceptedRequests final : public BookingCheck {
 public:
  using BookingCheck::BookingCheck;

  void see(Address from, std::span<const Address> to, const proto::Message& message, Fouls& fouls) override {
    if (message.has_request() || message.has_withdraw()) {
      requests_[from] = message.request();
      for (const Address party : to) accepted_[party].erase(from);
    }
    if (!message.answer().accepted() && !message.has_evict()) return;
    const Address event = to.front();
    if (message.has_evict()) {
      accepted_[from].erase(event);
      --evictions_due_;
    } else {
      if (needs(from, placement(event, requests_[event]))) accepted_[from].insert(event);
      evictions_due_ = message.answer().evictions_size();  // They follow the answer at once.
    }
    if (evictions_due_ == 0) addresses_.is_order(from) ? judge_order(from, fouls) : judge_owner(from, fouls);
  }

 private:
  void judge_order(Address keeper, Fouls& fouls) {
    const Order& order = instance_.orders[addresses_.order(keeper)];
    const auto start = [&](MeetingId id) { return requests_[AddressMap::address(id)].start(); };
    if (accepted_[keeper].size() == 2 && !Orders(instance_).keeps(order, start(order.earlier), start(order.later)))
      fouls.push_back(fmt::format("the accepted requests of agent {} are out of order", keeper.value));
  }

  void judge_owner(Address owner, Fouls& fouls) {
    Agenda agenda(addresses_.is_room(owner) ? rules_of(instance_, addresses_.room(owner))
                                            : rules_of(instance_, addresses_.person(owner)));
    for (const Address event : accepted_[owner]) {
      const Span span = instance_.meetings[AddressMap::meeting(event)].span_at(requests_[event].start());
      if (!agenda.admits({span})) fouls.push_back(fmt::format("the accepted requests of agent {} clash", owner.value));
      agenda.add(span, event.value);
    }
  }

  std::map<Address, proto::msrac::Request> requests_;  // Each event's latest.
  std::map<Address, std::set<Address>> accepted_;      // By owner.
  int evictions_due_ = 0;
};

}  // namespace

Placement BookingCheck::placement(Address event, Slot start, std::uint32_t room,
                                  std::span<const std::uint32_t> chosen) const {
  Placement placed{.start = start};
  if (room != 0) placed.room = addresses_.room(Address(room));
  for (const Attendee& attendee : instance_.meetings[AddressMap::meeting(event)].attendees) {
    if (attendee.optional && std::ranges::count(chosen, addresses_.address(attendee.person).value) == 0)
      placed.absent.push_back(attendee.person);
  }
  for (const std::uint32_t member : chosen) {
    if (addresses_.is_room(Address(member))) placed.further_rooms.push_back(addresses_.room(Address(member)));
  }
  std::ranges::sort(placed.absent);
  return placed;
}

bool BookingCheck::needs(Address party, const Placement& placed) const {
  if (addresses_.is_order(party)) return true;
  return addresses_.is_room(party) ? is_in(addresses_.room(party), placed.all_rooms())
                                   : placed.includes(addresses_.person(party));
}

void BookingCheck::judge(const std::string& what, const Placements& placements, Fouls& fouls, bool is_a_result) const {
  for (const std::string& violation : find_violations(instance_, placements)) {
    // The meetings whose choice another follows may take no part either.
    const auto lacks_its_people = [&](const Meeting& meeting) {
      return !meeting.with_chosen_of.empty() && violation.starts_with(in_quotes(meeting.id) + ": it needs");
    };
    if (std::ranges::any_of(instance_.meetings, lacks_its_people)) continue;
    // In a step of a re-plan, the meeting that another follows may be fixed, and so take no part.
    if ((is_a_result && !instance_.previous && !follows_choices(instance_)) ||
        !violation.ends_with("which has no place"))
      fouls.push_back(fmt::format("{}: {}", what, violation));
  }
}

std::vector<std::unique_ptr<BookingCheck>> booking_checks(const Instance& instance) {
  std::vector<std::unique_ptr<BookingCheck>> checks;
  checks.push_back(std::make_unique<FirmBookings>(instance));
  checks.push_back(std::make_unique<MarketHolds>(instance));
  checks.push_back(std::make_unique<AcceptedRequests>(instance));
  return checks;
}

}  // namespace almanac::test
