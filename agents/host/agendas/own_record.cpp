#include "agents/host/agendas/own_record.hpp"

#include "agents/host/agendas/host_results.hpp"
#include "agents/representation/busy_slots.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/support/limits.hpp"
#include "common/support/result_files.hpp"

namespace almanac {

std::optional<Previous> previous_with_own_record(const proto::NodeConfig& config, const Path& file) {
  std::optional<Previous> previous = previous_of(config);
  if (!config.calendar().has_dates() || !exists(file)) return previous;
  Record record = parse_record(read_source(file, limits::kFileBytes));
  if (record.invites.empty() || is_of_another_plan(record, plan_of(config))) return previous;
  Previous own = previous_on(calendar_of(config), std::move(record));
  if (!previous) previous = {.keeps_places = false};
  std::set<InviteKey> known;
  for (const Invite& invite : own.invites) known.insert(invite_key(invite));
  for (const Invite& invite : previous->invites) {
    if (!known.contains(invite_key(invite))) own.invites.push_back(invite);
  }
  previous->invites = std::move(own.invites);
  previous->letterhead = std::move(own.letterhead);
  if (!previous->keeps_places || !config.has_synchronizer()) {  // Then the bundle has no places to compare with.
    previous->meetings = std::move(own.meetings);
    previous->identities = std::move(own.identities);
  }
  previous->revision = std::max(previous->revision, own.revision);
  return previous;
}

void close_begun_meetings(proto::NodeConfig& config) {
  const Calendar calendar = calendar_of(config);
  const PlanFacts plan = plan_of(config);
  if (!config.has_plan() || config.output().directory().empty() || !plan.is_running(calendar)) return;
  const Previous record = previous_with_own_record(config, HostResults::earlier_in(config.output().directory()) /
                                                               result_files::kHostSchedule)
                              .value_or(Previous());
  std::set<std::pair<InviteKey, std::uint32_t>> pinned;  // A meeting, and an owner whom the negotiation keeps there.
  for (const proto::KnownMeeting& meeting : config.meetings()) {
    if (!meeting.facts().has_begun()) continue;
    for (const auto* owners : {&meeting.attendees(), &meeting.rooms()}) {
      for (const std::uint32_t owner : *owners)
        pinned.emplace(invite_key(description_of(meeting.id(), meeting.facts())), owner);
    }
  }
  for (proto::OwnerShare& owner : *config.mutable_owners()) {
    std::set<Slot> busy(owner.busy().begin(), owner.busy().end());
    for (const Invite& invite : record.invites) {
      if (invite.cancelled || !plan.is_past(invite.time.begins, calendar) ||
          pinned.contains({invite_key(invite), owner.address()}) ||
          std::ranges::count(invite.attendees, owner.id()) == 0)
        continue;
      for (auto [slot, end] = calendar.touched_by(invite.time); slot < end; ++slot) busy.insert(slot);
    }
    set_busy_slots(owner, calendar, {busy.begin(), busy.end()});
  }
}

}  // namespace almanac
