#include "agents/synchronizer/synchronizer.hpp"

#include "agents/synchronizer/result.hpp"
#include "agents/synchronizer/sealed_synchronizer.hpp"
#include "agents/synchronizer/synchronizer_agent.hpp"

namespace almanac {

Synchronizer::Synchronizer(const proto::SynchronizerShare& share, Calendar calendar, const Absentees& absent)
    : calendar_(std::move(calendar)), address_map_(address_map_of(share)), sees_true_instance_(absent.empty()) {
  result_.set_bonus(0);
  for (const MeetingId meeting : IdRange<MeetingId>{address_map_.meetings}) {
    proto::Outcome& outcome = *result_.add_outcomes();
    if (absent.contains(AddressMap::address(meeting))) outcome.set_reason(proto::EVENT_MISSING);
  }
}

void Synchronizer::vet(const proto::Outcome& outcome) const {
  demand(calendar_.holds(outcome.start(), 1), "the start is outside the calendar");
  demand(outcome.room() == 0 || address_map_.is_room(Address(outcome.room())), "that is no room");
  for (const std::uint32_t room : outcome.further_rooms())
    demand(address_map_.is_room(Address(room)), "that is no room");
  for (const auto* people : {&outcome.absent(), &outcome.members(), &outcome.excused()}) {
    for (const std::uint32_t person : *people) demand(address_map_.is_person(Address(person)), "that is no person");
  }
  demand(is_believable_cost(outcome.discomfort()), "the discomfort is out of range");
  demand(!outcome.has_standing(), "that is for the synchronizer to say");
}

void Synchronizer::record_progress(const Standing& now) {
  if (now.round != recorded_.round && (now.welfare != recorded_.welfare || now.placed != recorded_.placed))
    *result_.add_progress() = to_message(recorded_ = now);
}

void Synchronizer::state_bounds(const std::function<void(proto::Result&)>& report) {
  report(result_);
  if (sees_true_instance_) return;
  result_.clear_upper_bound();
  result_.clear_score_bound();
  result_.clear_net_bound();
}

void Synchronizer::note_distortion() {
  sees_true_instance_ = false;
  result_.clear_bonus();
}

void report_bounds_of_nothing(const Strategy& strategy, proto::Result& result) {
  if (!strategy.proves_bound) return;
  result.set_upper_bound(0);
  result.set_score_bound(0);
  result.set_net_bound(0);
}

std::unique_ptr<Synchronizer> make_synchronizer(const proto::NodeConfig& config, const Calendar& calendar,
                                                const Strategy& strategy, const Absentees& absent) {
  if (config.settings().sealed()) return std::make_unique<SealedSynchronizer>(config, calendar, strategy, absent);
  return std::make_unique<SynchronizerAgent>(config.synchronizer(), config.settings(), calendar, strategy, absent);
}

}  // namespace almanac
