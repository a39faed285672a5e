#include "agents/synchronizer/result.hpp"

#include <algorithm>

#include "agents/strategies/privacy.hpp"
#include "agents/synchronizer/synchronizer_agent.hpp"
#include "common/display/time_text.hpp"
#include "common/planning/reasons.hpp"
#include "common/planning/series_orders.hpp"
#include "common/runtime/conversions.hpp"

namespace almanac {
namespace {

const char* reason_text(proto::Reason reason, bool is_sealed) {
  switch (reason) {
    case proto::NO_COMMON_START:
      return "its attendees offered no start in common";
    case proto::PARTY_MISSING:
      return "the agent of an attendee or room that it needs stayed away";
    case proto::EVENT_MISSING:
      return "its own agent stayed away";
    case proto::EARLIER_LEFT_OUT:
      return "a meeting that it follows has no place";
    case proto::NOT_DUE:
      return kNotDue;
    default:
      return is_sealed ? "it has no common start, or none was left: its own host's log says which"
                       : "the negotiation found it no free start";
  }
}

Placement placement_of(const proto::Outcome& outcome, const proto::NodeConfig& hub) {
  const AddressMap address_map = address_map_of(hub.synchronizer());
  Placement placement{.is_due = outcome.reason() != proto::NOT_DUE};
  if (outcome.has_standing()) placement.standing = outcome.standing();
  if (!outcome.has_start()) placement.reason = reason_text(outcome.reason(), hub.settings().sealed());
  if (!outcome.has_start()) return placement;
  placement.start = outcome.start();
  if (outcome.room() != 0) placement.room = address_map.room(Address(outcome.room()));
  for (const std::uint32_t person : outcome.absent()) placement.absent.push_back(address_map.person(Address(person)));
  std::ranges::sort(placement.absent);
  return placement;
}

Placements placements_of(const proto::Result& result, const proto::NodeConfig& hub) {
  Placements placements;
  for (const proto::Outcome& outcome : result.outcomes()) placements.push_back(placement_of(outcome, hub));
  std::vector<Order> orders;
  for (const proto::SynchronizerShare::Follower& follower : hub.synchronizer().followers())
    orders.push_back({MeetingId(follower.earlier()), MeetingId(follower.later())});
  mark_followers_not_due(orders, placements);
  for (Placement& placement : placements) {
    if (!placement.is_due) placement.reason = kNotDue;
  }
  return placements;
}

}  // namespace

proto::Standing to_message(const Standing& standing) {
  proto::Standing message;
  message.set_round(standing.round);
  message.set_welfare(standing.welfare);
  message.set_placed(standing.placed);
  return message;
}

Standing from_message(const proto::Standing& standing) {
  return {standing.round(), standing.welfare(), standing.placed()};
}

Schedule reported_schedule(const proto::NodeConfig& hub, const proto::Result& result) {
  Schedule schedule{.strategy = hub.settings().strategy(),
                    .seed = hub.synchronizer().run_seed(),
                    .privacy = privacy_modes(hub.settings().privacy()),
                    .welfare_as_reported = true,
                    .rounds = result.rounds(),
                    .messages = result.messages(),
                    .cut_short = result.cut_short()};
  schedule.meetings = placements_of(result, hub);
  Utility welfare = result.welfare();
  Utility discomfort = result.discomfort();
  for (const proto::Outcome& outcome : result.outcomes()) {
    welfare += outcome.utility();
    discomfort = std::clamp(discomfort + outcome.discomfort(), -kMostBonusInAll / 2, kMostBonusInAll / 2);
  }
  schedule.welfare = to_real(welfare);
  if (result.has_upper_bound()) schedule.upper_bound = to_real(result.upper_bound());
  schedule.discomfort = to_real(discomfort);
  if (result.has_bonus()) schedule.score = to_real(welfare + result.bonus() - discomfort);
  if (result.has_score_bound()) schedule.score_bound = to_real(result.score_bound());
  if (result.has_net_bound()) schedule.net_bound = to_real(result.net_bound());
  if (hub.synchronizer().has_default_bonus()) schedule.bonus = hub.synchronizer().default_bonus();
  for (const proto::Standing& standing : result.progress()) schedule.progress.push_back(from_message(standing));
  for (const Utility iteration : result.learning_curve()) schedule.learning_curve.push_back(to_real(iteration));
  return schedule;
}

Timetable reported_timetable(const proto::NodeConfig& hub, const proto::Result& result) {
  const proto::SynchronizerShare& share = hub.synchronizer();
  Timetable timetable{calendar_of(hub), plan_of(hub)};
  for (const std::string& id : share.people()) timetable.people.push_back({id});
  IdVector<MeetingId, std::optional<Slot>> standing_times;
  const Placements placements = placements_of(result, hub);
  for (int i = 0; i < share.meetings_size(); ++i) {
    const Placement& placement = placements[MeetingId(i)];
    timetable.entries.push_back(
        {.meeting = description_of(share.meetings(i), share.facts(i)),
         .location = share.facts(i).location(),
         .begun = share.facts(i).has_begun(),
         .start = placement.start,
         .room = placement.room ? share.rooms(static_cast<int>(placement.room->value)) : "",
         .absent = placement.absent,
         .reason = share.facts(i).has_held() ? held_text(timetable.calendar, share.facts(i).held()) : placement.reason,
         .is_due = placement.is_due});
    standing_times.push_back(placement.standing);
    Timetable::Entry& entry = timetable.entries.back();
    if (entry.meeting.waits_for && !entry.start)
      entry.reason = waiting_text(timetable.calendar, *entry.meeting.waits_for);
    for (const std::uint32_t address : result.outcomes(i).members()) {
      const PersonId member = address_map_of(share).person(Address(address));
      if (std::erase(entry.absent, member) == 0) entry.chosen.push_back(member);
    }
  }
  timetable.set_standing_times(standing_times);
  return timetable;
}

}  // namespace almanac
