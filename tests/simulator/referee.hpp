#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/model/instance.hpp"
#include "common/model/schedule.hpp"
#include "common/runtime/dispatcher.hpp"

namespace almanac::test {

// Judges every message as it is sent: rounds never go back, agents keep to their own contacts, and what is booked
// breaks no rule of the instance.
class Referee final : public MessageObserver {
 public:
  explicit Referee(const Instance& instance);

  void record(std::uint64_t epoch, std::uint64_t clock, Address from, std::span<const Address> to,
              const proto::Message& message) override;

  const std::vector<std::string>& fouls() const { return fouls_; }

 private:
  struct Game {
    std::map<Address, std::uint32_t> rounds;
    std::map<Address, proto::Propose> proposals;
    std::uint32_t stage = 0;
    Placements booked;
  };

  bool may_speak(Address from, Address to) const;
  void book(Game& game, Address event);

  const Instance& instance_;
  AddressMap address_map_;
  std::map<std::uint64_t, Game> games_;  // By epoch.
  std::vector<std::string> fouls_;
};

}  // namespace almanac::test
