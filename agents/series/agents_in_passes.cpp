#include "agents/series/agents_in_passes.hpp"

namespace almanac {

Agent* EventInPasses::begin(const proto::Pass& pass) {
  const proto::Pass::Entry* entry = entry_of(pass, share_.address());
  if (entry == nullptr) return nullptr;
  agent_ =
      std::make_unique<EventAgent>(fold_event(share_, pass, *entry, setting().calendar), setting().config.settings(),
                                   calendar_of(pass, setting().calendar), setting().strategy, setting().absent);
  return agent_.get();
}

Agent* OwnerInPasses::begin(const proto::Pass& pass) {
  folded_ = folder_.fold(pass);
  agent_ =
      std::make_unique<RepresentationAgent>(folded_, setting().config.settings(), calendar_of(pass, setting().calendar),
                                            setting().strategy, setting().absent);
  return agent_.get();
}

void OwnerInPasses::end(const proto::Pass& pass) {
  std::map<std::uint32_t, Slot> booked;
  for (const RepresentationAgent::Appointment& appointment : agent_->agenda())
    booked[appointment.event.value] = appointment.span.start;
  folder_.note_result(pass, booked);
  agent_.reset();
}

Agent* DelegateInPasses::begin(const proto::Pass& pass) {
  std::vector<Delegate::Charge> charges;
  for (const proto::EventShare& event : setting().config.events()) {
    if (const proto::Pass::Entry* entry = entry_of(pass, event.address()))
      charges.push_back({Address(event.address()), entry->stands_in()});
  }
  agent_ = std::make_unique<Delegate>(setting().config, charges, setting().strategy);
  return agent_.get();
}

Agent* SynchronizerInPasses::begin(const proto::Pass& pass) {
  const proto::SynchronizerShare& share = setting().config.synchronizer();
  Absentees without = setting().absent;
  for (const MeetingId id : IdRange<MeetingId>{address_map_of(share).meetings}) {
    if (entry_of(pass, AddressMap::address(id).value) == nullptr) without.insert(AddressMap::address(id));
  }
  agent_ = make_synchronizer(setting().config, calendar_of(pass, setting().calendar), setting().strategy, without);
  return agent_.get();
}

void SynchronizerInPasses::end(const proto::Pass& pass) {
  const proto::Result& result = agent_->result();
  times_.merge(standing_times_of(pass, setting().calendar, [&](std::uint32_t event) {
    return result.outcomes(static_cast<int>(AddressMap::meeting(Address(event)).value));
  }));
  rounds_ += result.rounds();
  cut_short_ = cut_short_ || result.cut_short();
}

void SynchronizerInPasses::begin_last(Outbox& out) {
  for (const auto& [event, time] : times_) {
    if (!setting().absent.contains(Address(event))) *out.send(Address(event), 0).mutable_standing_time() = time;
  }
}

void SynchronizerInPasses::complete(proto::Result& result) const {
  result.set_rounds(result.rounds() + rounds_);
  result.set_cut_short(result.cut_short() || cut_short_);
  for (const auto& [event, time] : times_) {
    if (time.has_position())
      result.mutable_outcomes(static_cast<int>(AddressMap::meeting(Address(event)).value))
          ->set_standing(time.position());
  }
}

}  // namespace almanac
