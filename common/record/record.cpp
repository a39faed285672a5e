#include "common/record/record.hpp"

#include <set>

namespace almanac {
namespace {

// A time between two slots is no start that could be kept, so it counts as one beyond the calendar.
Slot slot_at(Seconds begins, const Calendar& calendar) {
  if (begins < calendar.utc(0)) return -1;
  const Slot slot = calendar.touched_by({begins, begins}).first;
  return calendar.utc(slot) == begins ? slot : calendar.slots();
}

Record::Place place_of(const Timetable& timetable, const Timetable::Entry& entry) {
  if (!entry.start) return {entry.meeting.id, entry.meeting.held};
  std::vector<PersonId> absent = entry.absent;
  std::ranges::sort(absent);
  Record::Place place{.id = entry.meeting.id,
                      .room = entry.room,
                      .absent = timetable.names(absent),
                      .chosen = timetable.names(entry.chosen),
                      .further_rooms = entry.further_rooms};
  if (timetable.calendar.dates) place.begins = timetable.calendar.utc(*entry.start);
  if (!timetable.calendar.dates) place.undated_start = entry.start;
  return place;
}

}  // namespace

Record record_of(const Timetable& timetable, const Schedule& schedule) {
  Record record{.revision = schedule.revision, .invites = schedule.invites};
  if (timetable.plan.records_now) record.now = timetable.plan.now;
  for (const Timetable::Entry& entry : timetable.entries) {
    const MeetingDescription& meeting = entry.meeting;
    // One that waits was not left out, so it counts as new once the dates reach it. Likewise one that is held back.
    if (entry.is_due && (entry.start || meeting.held || (!meeting.waits_for && meeting.held_back.empty())))
      record.places.push_back(place_of(timetable, entry));
    record.identities.push_back(
        {meeting.id, meeting.uid, meeting.name(), meeting.marks, meeting.priority, meeting.series});
  }
  for (Record::Place& place : record.places) {
    if (schedule.passed_over.contains(place.id)) place.passed_over = schedule.passed_over.at(place.id);
  }
  if (!timetable.calendar.dates) return record;
  record.invites.insert(record.invites.end(), schedule.past_invites.begin(), schedule.past_invites.end());
  record.plan_id = timetable.plan.id;
  record.plan_name = timetable.plan.name;
  record.period = timetable.plan.period(timetable.calendar);
  record.declines = timetable.plan.declines;
  record.roster = timetable.roster;
  record.follows_edits = timetable.plan.follows_edits;
  record.fixed_dates = timetable.plan.fixed_dates;
  record.notes = schedule.notes;
  record.letterhead = letterhead_of(timetable.calendar, timetable.plan, timetable.people);
  std::set<std::string_view> named;
  for (const Invite& invite : record.invites) named.insert(invite.all_named().begin(), invite.all_named().end());
  std::erase_if(record.letterhead->emails, [&](const auto& person) { return !named.contains(person.first); });
  return record;
}

Previous previous_on(const Calendar& calendar, Record record) {
  Previous previous{.identities = std::move(record.identities),
                    .declines = std::move(record.declines),
                    .plan_id = record.plan_id,
                    .plan_name = record.plan_name,
                    .period = record.period,
                    .now = record.now,
                    .invites = std::move(record.invites),
                    .revision = record.revision,
                    .letterhead = std::move(record.letterhead),
                    .followed_edits = record.follows_edits,
                    .notes = std::move(record.notes)};
  // A calendar without dates is taken to begin when the plan did.
  const Seconds shift = calendar.dates ? 0 : record.period.value_or(Interval()).begins;
  for (Record::Place& place : record.places)
    previous.meetings.push_back({std::move(place.id),
                                 place.begins ? slot_at(*place.begins - shift, calendar) : place.undated_start,
                                 std::move(place.room), std::move(place.absent), std::move(place.chosen),
                                 std::move(place.passed_over), std::move(place.further_rooms)});
  return previous;
}

bool have_other_ids(const Record& record, const PlanFacts& plan) {
  return !record.plan_id.empty() && !plan.id.empty() && record.plan_id != plan.id;
}

bool is_of_another_plan(const Record& record, const PlanFacts& plan) {
  return have_other_ids(record, plan) || (record.plan_id.empty() && record.plan_name && record.plan_name != plan.name);
}

}  // namespace almanac
