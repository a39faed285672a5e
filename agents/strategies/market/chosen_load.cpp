#include "agents/strategies/market/chosen_load.hpp"

namespace almanac::market {

void ChosenLoad::tell(Answers& answers) {
  Slot held = 0;
  Slot kept = 0;
  for (const Seat& seat : seats) {
    held += seat.is_held ? seat.length : 0;
    kept += seat.is_kept ? seat.length : 0;
  }
  for (Seat& seat : seats) {
    const Utility cost = comfort_.cost_of_choosing(held - (seat.is_held ? seat.length : 0), seat.length);
    if (std::exchange(seat.told, cost) != cost) answers.to(seat.invitation).mutable_news()->set_choosing_cost(cost);
  }
  tell_ties(held, kept, answers);
}

// A switch's share is its change in slots, times the slope of the cost between the kept and the held total. The cost is
// convex, so the shares of a subset fall short only if it leaves that range, and at worst by the weight times all slots
// that come times all that go. That is the penalty of a ring of ties.
void ChosenLoad::tell_ties(Slot held, Slot kept, Answers& answers) const {
  std::vector<const Seat*> differing;
  Slot coming = 0;
  for (const Seat& seat : seats) {
    if (seat.is_held != seat.is_kept) differing.push_back(&seat);
    coming += seat.is_held && !seat.is_kept ? seat.length : 0;
  }
  const auto weighted = [&](double square) {
    return to_utility(std::min(to_real(comfort_.chosen) * square, kMostDayCost));
  };
  const Utility penalty = weighted(1.0 * coming * (coming + kept - held));
  for (std::size_t nth = 0; nth < differing.size(); ++nth) {
    const Seat& seat = *differing[nth];
    proto::market::News& news = *answers.to(seat.invitation).mutable_news();
    news.set_keeping_cost(news.keeping_cost() +
                          (seat.is_held ? 1 : -1) *
                              weighted(1.0 * seat.length * (held + kept + 2 * comfort_.chosen_before)));
    if (penalty == 0) continue;
    proto::market::Tie& tie = *news.add_ties();
    tie.set_token(differing[(nth + 1) % differing.size()]->token);
    tie.set_penalty(penalty);
  }
}

}  // namespace almanac::market
