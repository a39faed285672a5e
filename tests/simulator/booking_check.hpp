#pragma once

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "common/runtime/address.hpp"
#include "proto/negotiation.pb.h"

namespace almanac::test {

// Follows one epoch's messages as they are sent, to see what a strategy has booked at each step, and holds that to the
// strategy's own invariant. It reads the wire alone, and shares no code with the agents.
class BookingCheck {
 public:
  using Fouls = std::vector<std::string>;

  explicit BookingCheck(const Instance& instance)
      : instance_(instance),
        addresses_{instance.meetings.size(), instance.people.size(), instance.rooms.size(), instance.orders.size()} {}
  virtual ~BookingCheck() = default;

  virtual void see(Address from, std::span<const Address> to, const proto::Message& message, Fouls& fouls) = 0;

 protected:
  // Without its optional attendees. `room` is an address, or 0.
  Placement placement(Address event, Slot start, std::uint32_t room, std::span<const std::uint32_t> chosen) const;
  template <class Request>
  Placement placement(Address event, const Request& request) const {
    return placement(event, request.start(), request.room(),
                     {request.chosen().data(), static_cast<std::size_t>(request.chosen_size())});
  }
  // Whether the meeting could not take place in that room without this party.
  bool needs(Address party, const Placement& placed) const;
  // Until the end, a meeting may have a place while one that it follows has none; but not in what `is_a_result`.
  void judge(const std::string& what, const Placements& placements, Fouls& fouls, bool is_a_result = false) const;

  const Instance& instance_;
  AddressMap addresses_;
};

// One check for each kind of message that books. Each is blind to the other kinds.
std::vector<std::unique_ptr<BookingCheck>> booking_checks(const Instance& instance);

}  // namespace almanac::test
