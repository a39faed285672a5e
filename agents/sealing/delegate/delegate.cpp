#include "agents/sealing/delegate/delegate.hpp"

#include "agents/synchronizer/synchronizer_agent.hpp"

namespace almanac {

Delegate::Delegate(const proto::NodeConfig& config, const std::vector<Charge>& charges, const Strategy& strategy)
    : strategy_(strategy), brief_{.settings = config.settings()}, outstanding_(charges.size()) {
  for (const Charge& charge : charges) events_[charge.event].hides_outcome = charge.hides_outcome;
  for (const auto* owners : {&config.owners(), &config.orders()}) {
    for (const proto::OwnerShare& owner : *owners) {
      const bool is_a_person =
          !owner.invitations().empty() && is_person(static_cast<Role>(owner.invitations(0).role()));
      unfinished_owners_[Address(owner.address())] = is_a_person;
      unfinished_people_ += is_a_person ? 1 : 0;
    }
  }
}

void Delegate::receive(Address from, const proto::Message& message, Outbox& out) {
  if (from == kSynchronizer) {
    obey(message, out);
  } else if (const auto event = events_.find(from); event != events_.end()) {
    hear_event(event->second, message);
  } else {
    hear_owner(from, message);
  }
  report_if_complete(out);
}

void Delegate::obey(const proto::Message& message, Outbox& out) {
  demand(phase_ == Phase::idle &&
             (message.has_finish() ? message.round() >= round_ : message.has_start_round() && message.round() > round_),
         "it is out of turn");
  round_ = message.round();
  std::vector<Address> addresses;
  if (message.has_start_round()) {
    phase_ = Phase::in_round;
    return tallier_->start_round(message.start_round(),
                                 [&](std::span<const std::uint32_t> events) -> proto::StartRound& {
                                   addresses.clear();
                                   for (const std::uint32_t event : events)
                                     addresses.push_back(brief_.addresses[event]);
                                   await_events(addresses);
                                   return *out.send(addresses, round_).mutable_start_round();
                                 });
  }
  phase_ = Phase::collecting;
  await_events(brief_.addresses);
  for (std::size_t event = 0; event < brief_.addresses.size(); ++event)
    out.send(brief_.addresses[event], round_)
        .mutable_finish()
        ->set_keep(message.finish().keep() && tallier_->keeps(event));
}

void Delegate::await_events(std::span<const Address> events) {
  for (const Address event : events) events_[event].awaited = true;
  outstanding_ += events.size();
}

void Delegate::hear_event(EventState& event, const proto::Message& message) {
  demand(event.awaited, "it is out of turn");
  if (phase_ == Phase::gathering) {
    demand(message.has_ready() || message.has_abort(), "it is out of turn");
    if (message.has_ready()) ready_.add(event.entrant.emplace(entrant_of(message.ready())));
    ready_.distorted += message.ready().distorted() || message.abort().distorted() ? 1 : 0;
    event.outcome.set_reason(message.abort().reason());
  } else if (phase_ == Phase::in_round) {
    demand(message.has_end_round() && message.round() == round_, "it is out of turn");
    event.entrant->vet(message.end_round());
    tallier_->note(event.position, message.end_round());
  } else {
    demand(message.has_outcome(), "it is out of turn");
    event.outcome = message.outcome();
  }
  event.awaited = false;
  --outstanding_;
}

void Delegate::hear_owner(Address owner, const proto::Message& message) {
  const proto::sealed::Figures& figures = message.figures();
  const auto found = unfinished_owners_.find(owner);
  demand(message.has_figures() && found != unfinished_owners_.end(), "it is out of turn");
  if (figures.last()) {
    final_.discomfort += figures.discomfort();
    unfinished_people_ -= found->second ? 1 : 0;
    unfinished_owners_.erase(found);
    return;
  }
  auto& [people, sums] = figures_[message.round()];
  ++people;
  const auto sum = [](Utility total, Utility term) {
    add_to(total, term);
    return total;
  };
  sums.set_total(sum(sums.total(), figures.total()));
  sums.set_day_income(sum(sums.day_income(), figures.day_income()));
  sums.set_day_prices(sum(sums.day_prices(), figures.day_prices()));
}

void Delegate::report_if_complete(Outbox& out) {
  if (phase_ == Phase::idle || phase_ == Phase::finished || outstanding_ > 0) return;
  if (phase_ == Phase::in_round && tallier_->awaits_figures() && figures_[round_].people < unfinished_people_) return;
  if (phase_ == Phase::collecting && !unfinished_owners_.empty()) return;
  proto::Totals& totals = *out.send(kSynchronizer, round_).mutable_totals();
  Words words;
  if (phase_ == Phase::gathering) {
    make_tallier();
    words = to_words(ready_);
  } else if (phase_ == Phase::in_round) {
    words = tallier_->close_round(figures_[round_].sums);
    figures_.erase(figures_.begin(), figures_.upper_bound(round_));
  } else {
    add_outcomes(totals);
    words = to_words(final_);
  }
  totals.mutable_words()->Assign(words.begin(), words.end());
  phase_ = phase_ == Phase::collecting ? Phase::finished : Phase::idle;
}

void Delegate::make_tallier() {
  for (auto& [address, event] : events_) {
    if (!event.entrant) continue;
    event.position = brief_.addresses.size();
    brief_.addresses.push_back(address);
    brief_.entrants.push_back(*event.entrant);
  }
  tallier_ = strategy_.make_tallier(brief_);
}

void Delegate::add_outcomes(proto::Totals& totals) {
  for (const auto& [address, event] : events_) {
    final_.welfare += event.outcome.utility();
    if (event.outcome.has_start()) add_to(final_.bonus, event.entrant->stated_bonus);
    if (event.hides_outcome) continue;
    totals.add_events(address.value);
    proto::Outcome& told = *totals.add_outcomes() = event.outcome;
    told.clear_utility();
    told.clear_discomfort();
    if (told.reason() == proto::NO_COMMON_START) told.set_reason(proto::NO_FREE_START);
  }
}

std::map<Address, proto::Reason> Delegate::left_out() const {
  std::map<Address, proto::Reason> reasons;
  for (const auto& [address, event] : events_) {
    if (!event.outcome.has_start()) reasons[address] = event.outcome.reason();
  }
  return reasons;
}

}  // namespace almanac
