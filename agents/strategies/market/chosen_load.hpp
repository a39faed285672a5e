#pragma once

#include "agents/strategies/rounds/round_owner.hpp"

namespace almanac::market {

// The part of a person's discomfort that grows with the square of all the time for which they are chosen from pools. It
// does for that what `DayQuotes`, `DayGrants` and `DayTies` do for their days.
class ChosenLoad {
 public:
  // One of the meetings that may choose the person.
  struct Seat {
    std::uint32_t invitation = 0;
    std::uint32_t token = 0;
    Slot length = 0;
    bool is_held = false;
    bool is_kept = false;
    Utility told = 0;  // The cost of choosing the person that it knows of.
  };

  // Like other wishes, it is not weighed under hide-busy.
  static bool matters(const OwnerBrief& brief) {
    return brief.days.comfort.chosen > 0 && !brief.settings.privacy().hide_busy();
  }
  explicit ChosenLoad(const OwnerBrief& brief) : comfort_(brief.days.comfort) {}

  // For the owner to fill in, and to keep up to date.
  std::vector<Seat> seats;

  // Tells each meeting what choosing the person would add, and the terms on which its hold may be kept.
  void tell(Answers& answers);
  // How much dearer it is to choose the person for `length` slots, if others have just done so for `granted` slots.
  Utility surcharge(Slot granted, Slot length) const {
    return comfort_.cost_of_choosing(granted, length) - comfort_.cost_of_chosen(length);
  }

 private:
  void tell_ties(Slot held, Slot kept, Answers& answers) const;

  const Comfort& comfort_;
};

}  // namespace almanac::market
