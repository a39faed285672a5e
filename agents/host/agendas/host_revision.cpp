#include "agents/host/agendas/host_revision.hpp"

#include "agents/host/agendas/host_timetable.hpp"
#include "common/explain/notes.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

// The host of the one who deleted it tells the organizer, but may not have the meeting's owner.
void tell_the_owner(const proto::Guest& deleter, const proto::NodeConfig& config, Revision& revision) {
  const auto known = std::ranges::find(config.meetings(), deleter.event(), &proto::KnownMeeting::event);
  const auto contact = std::ranges::find(config.contacts(), deleter.person(), &proto::Contact::address);
  if (known == config.meetings().end() || contact == config.contacts().end() ||
      known->facts().deleted_by() == deleter.person())
    return;
  const auto invite = std::ranges::find(revision.schedule.invites, known->id(), &Invite::id);
  if (invite == revision.schedule.invites.end()) return;
  revision.schedule.notes
      .emplace_back(problem_about(*invite, known->facts().owner(), because(Why::may_not_come, contact->name())))
      .is_for_the_organizer = false;
}

}  // namespace

Revision host_revision(const proto::NodeConfig& config, const HeldPlaces& places, const proto::Attendance& attendance,
                       const OwnRecord& own) {
  Timetable timetable = host_timetable(config, places, attendance);
  timetable.plan.notes = own.notes;
  const Events lacking(attendance.lacking().begin(), attendance.lacking().end());
  Explanations explanations;
  for (const proto::KnownMeeting& meeting : config.meetings())
    explanations.reasons.push_back(lacking.contains(meeting.event()) ? because(Why::stated, "no time suits its people")
                                                                     : Reason());
  const std::size_t meetings = timetable.entries.size();
  Revision revision =
      apply(std::move(timetable), own.previous, {.meetings = Placements(meetings)}, std::move(explanations));
  // Every host of a meeting knows that it has no place, and the organizer is to hear so once.
  for (Note& note : revision.schedule.notes) {
    if (!note.asked.empty())
      note.is_for_the_organizer = is_in(note.asked.front(), config.owners(), &proto::OwnerShare::id);
  }
  for (const proto::Guest& deleter : attendance.in_doubt()) tell_the_owner(deleter, config, revision);
  return revision;
}

}  // namespace almanac
