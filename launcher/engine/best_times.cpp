#include "launcher/engine/best_times.hpp"

#include "common/compile/apply.hpp"
#include "common/compile/steering.hpp"
#include "common/explain/day_harms.hpp"
#include "common/support/lists.hpp"
#include "common/support/name_index.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

void close_starts(Instance& instance, std::span<const MeetingId> meetings, const std::function<bool(Slot)>& is_closed) {
  for (const MeetingId id : meetings) {
    for (Attendee& attendee : instance.meetings[id].attendees)
      std::erase_if(attendee.offers, [&](const Offer& offer) { return is_closed(offer.start); });
  }
}

std::vector<Reason> costs_of(const Instance& instance, const Problem& problem, const Placements& placements,
                             MeetingId id) {
  const Placement& place = placements[id];
  Agendas others(problem, placements);
  others.release(id, place);
  std::vector<Reason> costs;
  for (const Attendee& attendee : instance.meetings[id].attendees) {
    if (!place.includes(attendee.person)) continue;
    const Person& person = instance.people[attendee.person];
    const auto avoided = std::ranges::lower_bound(person.avoided, *place.start);
    if (avoided != person.avoided.end() && *avoided < *place.start + instance.meetings[id].length)
      costs.push_back(because(Why::avoided_hours, person.id));
    const DayHarm harm = harm_to(instance, others, attendee.person, id, place.start);
    // Any meeting makes a day longer.
    if (harm.dearer > 0 && harm.worst && harm.worst.why != Why::long_day) costs.push_back(harm.worst);
  }
  return costs;
}

// A start as a position in the meeting's cycle, if it repeats.
std::optional<Slot> position_of(const Meeting& meeting, const Calendar& calendar, Slot start) {
  return meeting.series ? Cycle(calendar, meeting.series->repeat).position_of(start) : start;
}

}  // namespace

std::vector<BestTime> best_times(Instance instance, const std::string& id, std::size_t count, const RunRequest& request,
                                 const Environment& environment) {
  std::vector<MeetingId> meetings = occurrences_by_series(instance)[id];
  const NameIndex<MeetingId> names(instance.meetings);
  if (meetings.empty() && !names.find(id)) throw InputError("{}", names.unknown("meeting", id));
  const bool is_a_series = !meetings.empty();
  if (!is_a_series) meetings = {*names.find(id)};
  const auto revise = [&](const Instance& stated) {
    const Problem problem = steered_problem_of(stated);
    return apply(stated, problem, negotiate(problem, request, environment));
  };

  Instance without = instance;
  close_starts(without, meetings, [](Slot /*start*/) { return true; });
  const std::vector<MeetingChange> anyway = instance.previous ? revise(without).changes : std::vector<MeetingChange>();
  const auto is_not_its_doing = [&](const MeetingChange& change) {
    const auto gist = [](const MeetingChange& one) {
      return std::tuple(one.id, one.kind, one.to.start, one.to.room, one.from.people);
    };
    return change.id == id || change.series == id || is_in(gist(change), anyway, gist);
  };

  std::vector<BestTime> found;
  while (found.size() < count) {
    Revision revision = revise(instance);
    const auto regular = std::ranges::find_if(meetings, [&](MeetingId one) {
      return revision.schedule.meetings[one].start && !instance.meetings[one].begun &&
             (!revision.reasons[one] || (!is_a_series && instance.meetings[one].series));
    });
    if (regular == meetings.end()) break;
    const Meeting& meeting = instance.meetings[*regular];
    const Timetable::Entry& entry = revision.timetable.entries[*regular];
    std::erase_if(revision.changes, is_not_its_doing);
    found.push_back({meeting.time_at(*entry.start, instance.calendar), entry.room, std::move(revision.changes),
                     revision.timetable.names(entry.attendees), revision.timetable.names(entry.absent),
                     costs_of(instance, problem_of(instance), revision.schedule.meetings, *regular)});
    const Slot taken = position_of(meeting, instance.calendar, *entry.start).value_or(0);
    close_starts(instance, meetings, [&](Slot start) {
      return std::abs(position_of(meeting, instance.calendar, start).value_or(taken) - taken) < meeting.length;
    });
  }
  return found;
}

}  // namespace almanac
