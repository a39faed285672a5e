#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/model/instance.hpp"
#include "common/runtime/dispatcher.hpp"
#include "tests/simulator/booking_check.hpp"

namespace almanac::test {

// Judges every message as it is sent: rounds never go back, agents keep to their own contacts, and what is booked
// breaks no rule of the instance.
class Referee final : public MessageObserver {
 public:
  explicit Referee(const Instance& instance);

  void record(std::uint64_t epoch, std::uint64_t clock, Address from, std::span<const Address> to,
              const proto::Message& message) override;

  // In that epoch the dispensable attendees take part as guests. Call it before its first message is recorded.
  void expect_quorums_in(std::uint64_t epoch);
  const std::vector<std::string>& fouls() const { return fouls_; }

 private:
  struct Epoch {
    std::map<std::pair<Address, std::uint32_t>, std::uint32_t> rounds;  // The latest, by sender and pass.
    std::vector<std::unique_ptr<BookingCheck>> checks;
  };

  bool may_speak(Address from, Address to) const;

  const Instance& instance_;
  std::optional<Instance> with_guests_;
  AddressMap address_map_;
  std::map<std::uint64_t, Epoch> epochs_;
  std::vector<std::string> fouls_;
};

}  // namespace almanac::test
