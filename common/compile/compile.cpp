#include "common/compile/compile.hpp"

#include "common/compile/clock_changes.hpp"
#include "common/compile/kept_rooms.hpp"
#include "common/compile/panels.hpp"
#include "common/compile/past.hpp"
#include "common/compile/presence.hpp"
#include "common/compile/series.hpp"
#include "common/compile/steering.hpp"
#include "common/compile/turns.hpp"
#include "common/explain/notes.hpp"
#include "common/record/declines.hpp"
#include "common/record/identity.hpp"
#include "common/record/known_titles.hpp"
#include "common/support/errors.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

// A mistyped id cancels all of a person's invitations and sends them anew, which should not pass in silence.
void tell_of_new_ids(const Record& record, const Instance& instance, const NoticeSink& notice) {
  std::map<std::string_view, std::string_view> old_ids;
  for (const PersonMarks& person : record.roster) old_ids[person.name] = person.id;
  for (const Person& person : instance.people) {
    if (person.key.empty() || old_ids[person.id].empty() || old_ids[person.id] == PersonMarks::of(person).id) continue;
    notice(
        fmt::format("{} has another `id` than in the earlier schedule, and so counts as another person. If that is a "
                    "mistake, restore the id.",
                    printable(person.id)));
  }
}

void recognise(Instance& instance, std::optional<Record> record, const CompileOptions& options) {
  if (record) tell_of_new_ids(*record, instance, options.notice);
  mark_people(instance, folded);
  std::optional<Previous> older;
  if (options.places) older = in_present_terms(*options.places, instance, folded);
  if (!older && instance.previous && !(record && options.keeps_places))
    older = in_present_terms(std::move(*instance.previous), instance, folded);
  if (!record || (older && older->revision >= record->revision)) {
    instance.previous = std::move(older);
    return;
  }
  Previous previous = in_present_terms(std::move(*record), instance, folded);
  previous.keeps_places = options.keeps_places || older;
  if (older) previous.meetings = std::move(older->meetings);
  instance.previous = std::move(previous);
}

// With an earlier schedule, such a row is one that time has overtaken. Without, it is more likely a typing mistake.
void refuse_lapsed_rows(const Instance& instance) {
  std::vector<std::string> lines;
  for (const Meeting& meeting : instance.meetings) {
    if (!meeting.lapsed_at.empty())
      lines.push_back(meeting.lapsed_at +
                      ": this meeting's dates lie before the plan's first day. Correct them or, if it has been held, "
                      "delete it or add --previous.");
  }
  if (lines.size() == 1) throw InputError("{}", lines.front());
  if (!lines.empty()) throw InputError("{} problems:\n{}", lines.size(), joined(lines, "\n"));
}

}  // namespace

Compiled compile(Instance instance, std::optional<Record> record, const BusyTime& busy_time,
                 const CompileOptions& options) {
  if (options.move_cost) instance.move_cost = options.move_cost;
  if (options.default_bonus) set_default_bonus(instance, options.default_bonus);
  instance.fetches_on_hosts = options.fetches_on_hosts;
  instance.tidies = instance.tidies || options.tidies;
  if (instance.tidies && !is_in(Moves::freely, instance.meetings, &Meeting::moves))
    options.notice(
        "No meeting has `moves: freely`, so none that was sent is tidied. Add that to a row, or at the top of the "
        "plan.");
  if (instance.calendar.dates) {
    // Each step needs those before it. Meetings are recognised as rows, since a series takes over its periods. UIDs are
    // given to occurrences, and tell which events are busy. The past comes last, as it outranks all that closes a
    // start.
    recognise(instance, std::move(record), options);
    if (!instance.previous && !options.takes_lapsed_rows) refuse_lapsed_rows(instance);
    const std::vector<FirstGap> first_gaps = expand_series(instance);
    respect_peoples_dates(instance);
    set_clock_changes(instance);
    give_uids_and_close_busy_time(instance, busy_time, options.notice);
    keep_people_to_their_rooms(instance, options.notice);
    keep_to_known_titles(instance);
    respect_declines(instance);
    bind_first_occurrences(instance, first_gaps);
    count_past_turns(instance);
    respect_the_past(instance, options.notice_of_the_past);
    std::ranges::transform(instance.troubles, std::back_inserter(instance.plan.notes), problem_from);
  } else if (record) {
    instance.previous = previous_on(instance.calendar, std::move(*record));
  }
  settle_panels(instance);
  Problem problem = steered_problem_of(instance);
  return {std::move(instance), std::move(problem)};
}

Compiled compile(const Team& team, std::optional<Record> record, const BusyTime& busy_time, Seconds now,
                 const CompileOptions& options) {
  Instance instance = instance_of(team, Occasion::of(now, options.keeps_places ? record : options.places));
  return compile(std::move(instance), std::move(record), busy_time, options);
}

}  // namespace almanac
