#include "launcher/research/experiments/price_inflater.hpp"

namespace almanac {

void PriceInflater::receive(Address from, const proto::Message& message, Outbox& out) {
  if (message.has_propose()) note(from, message.propose());
  const std::size_t first = out.posts().size();
  honest_.receive(from, message, out);
  for (const Outbox::Draft& draft : out.take_back(first))
    draft.message->has_collision() ? post_marked_up(draft, out) : out.post(draft);
}

void PriceInflater::note(Address event, const proto::Propose& proposal) {
  constexpr Utility kInflation = 5;
  events_[event].awaits_prices = proposal.has_demand();
  if (proposal.demand().starts().empty()) return;
  const std::vector<Offer>& offers =
      std::ranges::find(instance_.meetings[AddressMap::meeting(event)].attendees, person_, &Attendee::person)->offers;
  const Utility best = std::ranges::max(offers, {}, &Offer::value).value;
  for (const Slot start : proposal.demand().starts())
    events_[event].markups.push_back(kInflation * (best - value_at(offers, start)));
}

// An answer without prices goes to several events as one message, so each that awaits prices gets a copy of its own.
void PriceInflater::post_marked_up(Outbox::Draft draft, Outbox& out) {
  for (const Address to : std::exchange(draft.to, {})) {
    const Event& event = events_[to];
    if (!event.awaits_prices) {
      draft.to.push_back(to);
      continue;
    }
    proto::Message& answer = out.send(to, draft.message->round()) = *draft.message;
    auto& prices = *answer.mutable_collision()->mutable_prices()->mutable_starts();
    prices.Resize(static_cast<int>(event.markups.size()), 0);
    std::ranges::transform(prices, event.markups, prices.begin(), std::plus{});
  }
  if (!draft.to.empty()) out.post(draft);
}

}  // namespace almanac
