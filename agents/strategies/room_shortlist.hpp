#pragma once

#include "agents/strategies/strategy.hpp"

namespace almanac {

// The rooms that a meeting negotiates with, if it may use many. Rooms are much alike, so a few that are drawn at random
// serve nearly as well as all. The others are *spare*: they multiply no starts and hear nothing, until the list is
// extended.
//
// Invariant: the brief's candidates are those in the listed rooms. They have every start that all rooms together would
// have, each with as many seats for guests, and the previous room. So no start's best utility or bonus is lost.
class RoomShortlist {
 public:
  // Whether a meeting with that many starts and rooms needs one.
  static bool is_worthwhile(std::size_t starts, std::size_t rooms);

  // Sets the brief's candidates. The brief must outlive it, and keep its rooms' busy slots and its guests' offers.
  RoomShortlist(EventBrief& brief, std::vector<Candidate> starts);

  // Lists that many more rooms, or all, and renumbers the brief's candidates.
  void extend(std::size_t more);

  // As positions among the parties.
  std::span<const int> listed() const { return std::span(rooms_).first(listed_); }
  bool is_spare(std::size_t party) const { return is_spare_[party]; }
  std::span<const Address> spare() const { return spare_; }
  // All parties that are not spare rooms.
  std::span<const Address> asked() const { return asked_; }

 private:
  void cover_every_start();

  EventBrief& brief_;
  std::vector<Candidate> starts_;
  std::vector<int> rooms_;  // The listed ones first, and then the others in the order in which they would be.
  std::size_t listed_ = 0;
  std::vector<bool> is_spare_;
  std::vector<Address> spare_;
  std::vector<Address> asked_;
};

}  // namespace almanac
