#include "agents/host/agendas/own_record.hpp"

#include "agents/host/agendas/host_results.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/record/renaming.hpp"
#include "common/support/limits.hpp"
#include "common/support/result_files.hpp"

namespace almanac {

std::optional<Previous> previous_with_own_record(const proto::NodeConfig& config, const Path& file) {
  std::optional<Previous> previous = previous_of(config);
  if (!config.calendar().has_dates() || !exists(file)) return previous;
  Record record = parse_record(read_source(file, limits::kFileBytes));
  const bool has_been_run = HostResults::epoch_in(file.parent_path(), config.run()) != 0;
  if ((record.invites.empty() && !has_been_run) || is_of_another_plan(record, plan_of(config))) return previous;
  const NewNames names = new_names_of(record.roster, roster_of(config));
  Previous own = previous_on(calendar_of(config), with_present_names(std::move(record), names));

  if (!previous) previous = {.keeps_places = false};
  std::set<InviteKey> known;
  for (const Invite& invite : own.invites) known.insert(invite_key(invite));
  for (const Invite& invite : previous->invites) {
    if (!known.contains(invite_key(invite))) own.invites.push_back(invite);
  }
  previous->invites = std::move(own.invites);
  previous->declines = std::move(own.declines);
  previous->letterhead = std::move(own.letterhead);
  previous->followed_edits = own.followed_edits;
  previous->notes = std::move(own.notes);
  // The bundle has places to compare with only at the hub, and they are stale once it has been run.
  if (!previous->keeps_places || !config.has_synchronizer() || has_been_run) {
    previous->meetings = std::move(own.meetings);
    previous->identities = std::move(own.identities);
  }
  previous->revision = std::max(previous->revision, own.revision);
  return previous;
}

OwnRecord read_own_record(const proto::NodeConfig& config) {
  const Path folder = config.output().directory();
  if (folder.empty() || config.output().supervisor() != 0) return {previous_of(config)};
  return {previous_with_own_record(config, HostResults::earlier_in(folder) / result_files::kHostSchedule)};
}

}  // namespace almanac
