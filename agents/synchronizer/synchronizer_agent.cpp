#include "agents/synchronizer/synchronizer_agent.hpp"

#include "agents/synchronizer/result.hpp"
#include "common/support/text.hpp"

namespace almanac {

ConductorBrief::Entrant entrant_of(const proto::Ready& ready) {
  demand(ready.top_utility() > 0 && ready.top_utility() <= Utility{ready.attendees()} * kFullPreference,
         "the utility is out of range");
  demand(std::min({ready.top_bonus(), ready.stated_bonus(), ready.precedence()}) >= 0 &&
             std::max({ready.top_bonus(), ready.stated_bonus(), ready.precedence()}) <= kMostBonus,
         "the bonus is out of range");
  return {ready.top_utility(),  ready.attendees(),  ready.top_bonus(),
          ready.stated_bonus(), ready.precedence(), ready.is_anchored()};
}

SynchronizerAgent::SynchronizerAgent(const proto::SynchronizerShare& share, const proto::Settings& settings,
                                     Calendar calendar, const Strategy& strategy, const Absentees& absent)
    : Synchronizer(share, std::move(calendar), absent),
      share_(share),
      strategy_(strategy),
      brief_{.settings = settings, .seed = share.seed()},
      events_(address_map().meetings),
      outstanding_(address_map().meetings) {
  for (const MeetingId meeting : events_.ids()) {
    if (!absent.contains(AddressMap::address(meeting))) continue;
    events_[meeting].awaited = false;
    --outstanding_;
  }
}

void SynchronizerAgent::start(Outbox& out) {
  if (outstanding_ == 0) negotiate(out);
}

void SynchronizerAgent::receive(Address from, const proto::Message& message, Outbox& out) {
  demand(address_map().is_meeting(from), "only events speak to the synchronizer");
  const MeetingId meeting = AddressMap::meeting(from);
  if (phase_ == Phase::gathering) return gather(meeting, message, out);
  if (phase_ == Phase::collecting) return collect(meeting, message);
  demand(events_[meeting].entrant.has_value(), "that event has aborted");
  conductor_->hear(events_[meeting].position, message, out);
  follow_conductor(out);
}

void SynchronizerAgent::gather(MeetingId meeting, const proto::Message& message, Outbox& out) {
  EventState& event = events_[meeting];
  demand(event.awaited && (message.has_ready() || message.has_abort()), "it is out of turn");
  if (message.has_ready()) {
    const proto::Ready& ready = message.ready();
    demand(ready.attendees() <= address_map().people + address_map().rooms, "the utility is out of range");
    demand(bonuses_ <= kMostBonusInAll, "the bonus is out of range");
    event.entrant = entrant_of(ready);
    bonuses_ += std::max(ready.top_bonus(), ready.stated_bonus());
  } else {
    draft().mutable_outcomes(static_cast<int>(meeting.value))->set_reason(message.abort().reason());
  }
  event.awaited = false;
  if (message.ready().distorted() || message.abort().distorted()) note_distortion();
  if (--outstanding_ == 0) negotiate(out);
}

void SynchronizerAgent::negotiate(Outbox& out) {
  for (const MeetingId meeting : events_.ids()) {
    if (!events_[meeting].entrant) continue;
    events_[meeting].position = brief_.addresses.size();
    brief_.addresses.push_back(AddressMap::address(meeting));
    brief_.entrants.push_back(*events_[meeting].entrant);
  }
  phase_ = brief_.addresses.empty() ? Phase::collecting : Phase::negotiating;
  if (phase_ == Phase::collecting)
    return state_bounds([&](proto::Result& result) { report_bounds_of_nothing(strategy_, result); });
  conductor_ = strategy_.make_conductor(brief_);
  if (wound_up_) conductor_->wind_up();
  conductor_->start(out);
  follow_conductor(out);
}

void SynchronizerAgent::follow_conductor(Outbox& out) {
  const Standing now = conductor_->standing();
  record_progress(now);
  if (!conductor_->finished()) return;

  draft().set_rounds(now.round);
  state_bounds([&](proto::Result& result) { conductor_->report(result); });
  std::vector<Address> keeping;
  std::vector<Address> others;
  for (std::size_t position = 0; position < brief_.addresses.size(); ++position) {
    (conductor_->keeps(position) ? keeping : others).push_back(brief_.addresses[position]);
    events_[AddressMap::meeting(brief_.addresses[position])].awaited = true;
  }
  out.send(keeping, now.round).mutable_finish()->set_keep(true);
  out.send(others, now.round).mutable_finish();
  outstanding_ = brief_.addresses.size();
  phase_ = Phase::collecting;
}

void SynchronizerAgent::collect(MeetingId meeting, const proto::Message& message) {
  EventState& event = events_[meeting];
  demand(event.awaited && message.has_outcome(), "it is out of turn");
  const proto::Outcome& outcome = message.outcome();
  vet(outcome);
  demand(outcome.utility() >= 0 && outcome.utility() <= event.entrant->top_utility, "the utility is out of range");
  demand(outcome.reason() != proto::NOT_DUE, "that is for the synchronizer to say");
  *draft().mutable_outcomes(static_cast<int>(meeting.value)) = outcome;
  if (outcome.has_start() && draft().has_bonus()) draft().set_bonus(draft().bonus() + event.entrant->stated_bonus);
  event.awaited = false;
  --outstanding_;
}

void SynchronizerAgent::wind_up() {
  wound_up_ = true;
  if (conductor_) conductor_->wind_up();
}

std::string SynchronizerAgent::awaited() const {
  std::vector<std::string> names;
  for (const MeetingId meeting : events_.ids()) {
    const EventState& event = events_[meeting];
    if (phase_ == Phase::negotiating ? event.entrant && conductor_->awaits(event.position) : event.awaited) {
      names.push_back("meeting " + in_quotes(share_.meetings(static_cast<int>(meeting.value))));
    }
  }
  return listed(names);
}

}  // namespace almanac
