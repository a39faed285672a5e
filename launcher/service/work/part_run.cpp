#include "launcher/service/work/part_run.hpp"

#include "common/support/lists.hpp"

namespace almanac::service {
namespace {

// Beyond this, a run takes long enough to keep other requests waiting.
constexpr std::size_t kMostPartiesOfAPart = 300;

bool could_gain_from(const Snapshot& snapshot, const MeetingCase& meeting, const std::set<std::string>& freed) {
  const auto is_freed = [&](const std::string& name) { return freed.contains(name); };
  if (!meeting.is_planned() || meeting.row->is_cancelled()) return false;
  if (meeting.outcome->state == Outcome::State::unplaced || !meeting.outcome->skipped.empty())
    return std::ranges::any_of(meeting.row->parties, is_freed);
  if (std::ranges::none_of(freed, [&](const std::string& name) { return meeting.row->asks(name); })) return false;
  const std::shared_ptr<const Dossier> dossier = snapshot.record.dossier(meeting.outcome->uid);
  return dossier && std::ranges::any_of(dossier->part.places, [&](const Record::Place& place) {
           return place.begins >= snapshot.record.now && std::ranges::any_of(place.absent, is_freed);
         });
}

}  // namespace

Excerpt excerpt_for_requests(const Snapshot& snapshot, const MeetingIds& ids) {
  std::set<std::string> freed;
  for (const std::string& id : ids) {
    for (const Invite* invite : standing_invites(snapshot.invites_of(*snapshot.meeting(id))))
      freed.insert(invite->attendees.begin(), invite->attendees.end());
  }
  MeetingIds all = ids;
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (!freed.empty() && could_gain_from(snapshot, meeting, freed)) all.insert(id);
  }
  return {snapshot, std::move(all)};
}

std::optional<FinishedRun> run_part(const Excerpt& excerpt, const Snapshot& base, const Readings& readings,
                                    const RunArchive::Run& run, const std::stop_token& stop) {
  if (excerpt.parties().size() > kMostPartiesOfAPart || !excerpt.stands_alone(readings, run.at)) return std::nullopt;
  std::optional<Revised> revised =
      revise_in_free_time(excerpt.compile(readings, run.at), request_for_run(run.folder), {.abandon = stop});
  if (!revised) return std::nullopt;
  RunResult result = RunResult::of(*revised, base, excerpt.meetings(), readings);
  return FinishedRun{std::move(*revised), std::move(result)};
}

}  // namespace almanac::service
