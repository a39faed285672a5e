#include "launcher/service/work/whole_run.hpp"

#include "common/compile/layout/holding_back.hpp"
#include "common/explain/mistake_text.hpp"
#include "common/explain/notes.hpp"
#include "common/support/text.hpp"
#include "launcher/service/organisation/answers.hpp"
#include "launcher/service/work/commit.hpp"
#include "launcher/service/work/lost_copies.hpp"
#include "launcher/service/work/service_log.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/record_tables.hpp"

namespace almanac::service {
namespace {

// Returns a note for each meeting that has no owner to be told.
std::vector<Note> hold_back_what_is_wrong(const Snapshot& base, Team& team, const Occasion& occasion) {
  std::vector<Mistake> mistakes = validate(team, occasion);
  std::erase_if(mistakes, [](const Mistake& mistake) { return mistake.is_only_doubtful(); });
  if (!mistakes.empty() && !hold_back_mistakes(team, occasion)) throw InvalidTeam(mistakes);
  std::vector<Note> notes;
  for (const Mistake& mistake : mistakes) {
    if (mistake.path.list != "meetings") continue;
    Team::Request& request = team.meetings[mistake.path.index];
    request.held_back = "it has a mistake: " + text_of(mistake);
    if (request.owner.empty() && !request.id.empty() && !base.meeting(request.id)->row->is_private())
      notes.push_back(
          problem_from({request.id + request.held_back,
                        fmt::format("{} is left as it is, since {}", in_quotes(request.title), request.held_back)}));
  }
  return notes;
}

}  // namespace

FinishedRun run_whole(Keeper& keeper, const Snapshot& base, const Readings& readings, const WholeRunOptions& options,
                      const RunArchive::Run& run, const std::stop_token& stop) {
  std::optional<Record> record = base.record.whole_record();
  if (record) {
    for (const auto& [id, meeting] : base.meetings) add_answers(base, meeting, *record);
    add_lost_copies(keeper, base, readings, *record);
    if (!options.forgotten.empty())
      record = with_present_names(std::move(*record), names_of_the_forgotten(options.forgotten));
  }
  Team team = whole_team(base);
  const std::vector<Note> notes = hold_back_what_is_wrong(base, team, Occasion::of(run.at, record));
  const auto revise_team = [&](const Path& trace) {
    return revise_with_instance(team, record, busy_time_from(*base.staff, readings), run.at, request_for_run(trace),
                                {.abandon = stop}, {.takes_lapsed_rows = true, .tidies = options.tidies && record});
  };
  const auto attempt = [&](const Path& trace, const char* without) -> std::optional<Revised> {
    try {
      return revise_team(trace);
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      log_warning(fmt::format("Run {} has failed, and is tried without {}: {}", run.number, without, error.what()));
      RunArchive::discard(run);
      return std::nullopt;
    }
  };
  // A disk may have room for a schedule, and none for its trace.
  std::optional<Revised> planned = attempt(run.folder, "a trace");
  if (!planned) planned = attempt({}, "the meetings that wait");
  for (Team::Request& request : team.meetings) {
    if (!planned && !base.meeting(request.id)->is_planned())
      request.held_back = "almanac could not plan it; its log says why";
  }
  Revised revised = planned ? std::move(*planned) : revise_team({});
  std::ranges::copy(notes, std::back_inserter(revised.revision.record.notes));
  RunResult result = RunResult::of(revised, base, std::nullopt, readings);
  return {std::move(revised), std::move(result)};
}

void commit_whole_run(Keeper& keeper, const RunResult& result, const Snapshot& base, const WholeRunOptions& options,
                      Seconds began) {
  const NewNames renamed =
      base.record.head ? new_names_of(base.record.head->roster, result.record.head->roster) : NewNames();
  NewNames in_the_past = names_of_the_forgotten(options.forgotten);
  in_the_past.insert(renamed.begin(), renamed.end());
  const Day day = base.staff->today(began);
  keeper.change([&](Amendment& change) {
    rename_in_the_past(change.sql, in_the_past);
    commit_run(change, result, base);
    for (const auto& [old, present] : renamed) {
      for (const std::string& name : {old, present, earlier_bearer_of(present)}) owe_renamed(change.sql, name);
    }
    forget(change, options.forgotten);
    change.next.planned_staff = base.staff->version;
    change.next.planned_day = day;
  });
  // Retiring is a change of its own, since only the stored record has the new names that the past must keep.
  if (base.planned_day == day) return;
  keeper.change([](Amendment& change) {
    retire_the_past(change);
    hand_on_private_meetings(change);
    change.set_staff_without_planning(change.next.staff->entities);  // Whoever has now left is no longer read.
  });
}

}  // namespace almanac::service
