#include "agents/host/calendars/own_compilation.hpp"

#include "agents/host/agendas/own_part.hpp"
#include "agents/representation/busy_slots.hpp"
#include "common/compile/past.hpp"
#include "common/explain/notes.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/record/declines.hpp"
#include "common/record/uids.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

// The organiser has not seen this calendar, so only here can it show that another plan has used the same UID.
bool is_foreign(const SeenEvent& event, const std::string& owner, const proto::NodeConfig& config) {
  if (!config.plan().id().empty()) return false;
  const std::vector<Invite> invites = previous_of(config).value_or(Previous()).invites;
  const auto sent = std::ranges::find(invites, event.uid, &Invite::uid);
  const auto meeting = std::ranges::find(config.meetings(), event.uid,
                                         [](const proto::KnownMeeting& known) { return known.facts().uid(); });
  if (meeting == config.meetings().end()) return sent == invites.end();
  if (meeting->facts().has_series()) return false;
  Company company;
  for (const proto::Contact& contact : config.contacts()) {
    const std::uint32_t agent = contact.address();
    if (is_in(agent, meeting->attendees())) company.add(contact.name(), !is_in(agent, meeting->optional()));
    if (is_in(agent, meeting->rooms())) company.rooms.insert(contact.name());
  }
  return company.differs_from(event, owner, sent == invites.end() ? nullptr : &*sent);
}

void add_calendars(Instance& part, const proto::NodeConfig& config) {
  auto person = part.people.begin();
  auto room = part.rooms.begin();
  for (const proto::OwnerShare& owner : config.owners()) {
    std::optional<CalendarFile>& file = is_room(owner) ? room++->calendar_file : person++->calendar_file;
    if (owner.has_calendar_file()) file.emplace();
  }
}

// Only the hub is told the previous places, but an invite says as much. One from the hub's record names nobody, and is
// taken to have gone to all who are required.
Previous with_places_of_invites(Previous previous, const Instance& part) {
  std::map<InviteKey, const Meeting*> meetings;
  for (const Meeting& meeting : part.meetings) meetings[invite_key(meeting)] = &meeting;
  previous.meetings.clear();
  for (Invite& invite : previous.invites) {
    const Meeting* meeting = meetings[invite_key(invite)];
    if (meeting == nullptr || invite.cancelled) continue;
    previous.meetings.push_back({meeting->id, part.calendar.touched_by(invite.time).first});
    if (!invite.attendees.empty() || part.plan.is_past(invite.time.begins, part.calendar)) continue;
    for (const Attendee& attendee : meeting->attendees) {
      if (!attendee.optional) invite.attendees.push_back(part.people[attendee.person].id);
    }
  }
  return previous;
}

void note_in_facts(const Meeting& meeting, proto::MeetingFacts& facts) {
  if (meeting.pinned) facts.set_begun(*meeting.pinned);
  facts.set_held_back(meeting.held_back);
  if (!meeting.drag) return;
  facts.set_dragged_by(meeting.drag->by);
  facts.set_dragged_to(meeting.drag->to);
}

void note_in_invitation(const Attendee& attendee, proto::OwnerShare::Invitation& invitation) {
  set_offers(invitation, attendee.offers);
  invitation.set_has_exceptions(attendee.has_exceptions);
  if (attendee.unwarned_at) invitation.set_unwarned_at(*attendee.unwarned_at);
}

void write_back(const Instance& part, proto::NodeConfig& config) {
  std::map<std::uint32_t, const Meeting*> meetings;  // By address.
  for (const MeetingId id : part.meetings.ids()) {
    proto::KnownMeeting& known = *config.mutable_meetings(static_cast<int>(id.value));
    meetings[known.event()] = &part.meetings[id];
    note_in_facts(part.meetings[id], *known.mutable_facts());
    const auto deleter = std::ranges::find(config.owners(), part.meetings[id].deleted_by, &proto::OwnerShare::id);
    if (deleter != config.owners().end()) known.mutable_facts()->set_deleted_by(deleter->address());
  }
  PersonId person;
  auto room = part.rooms.begin();
  for (proto::OwnerShare& owner : *config.mutable_owners()) {
    if (is_room(owner)) {
      if (owner.has_days()) *owner.mutable_days() = to_message(room->days);
      set_busy_slots(owner, part.calendar, room++->busy);
      continue;
    }
    for (proto::OwnerShare::Invitation& invitation : *owner.mutable_invitations())
      note_in_invitation(*std::ranges::find(meetings.at(invitation.event())->attendees, person, &Attendee::person),
                         invitation);
    if (owner.has_days()) *owner.mutable_days() = to_message(part.people[person].days);
    set_busy_slots(owner, part.calendar, part.people[person].busy);
    ++person.value;
  }
}

}  // namespace

void compile_own_part(proto::NodeConfig& config, OwnRecord& record, const BusyTime& busy_time,
                      const NoticeSink& notice) {
  Instance part = own_part_of(config);
  add_calendars(part, config);
  for (const MeetingId id : part.meetings.ids()) {
    const proto::MeetingFacts& facts = config.meetings(static_cast<int>(id.value)).facts();
    part.meetings[id].begun = facts.has_begun();
    if (facts.has_pinned()) part.meetings[id].pinned = facts.pinned();
  }
  if (record.previous) part.previous = with_places_of_invites(*record.previous, part);
  const auto is_of_another_plan = [&](const SeenEvent& event, const std::string& owner) {
    return is_foreign(event, owner, config);
  };
  close_busy_time(part, busy_time, {config.own_uids().begin(), config.own_uids().end()}, is_of_another_plan, notice);
  // Pins bear only on edits here. From now on a meeting is pinned only if it must stay as it was sent.
  for (Meeting& meeting : part.meetings) meeting.pinned.reset();
  respect_declines(part);
  respect_the_past(part, ignore_notice, Knowledge::part);
  write_back(part, config);
  record.declines = part.plan.declines;
  record.notes = std::move(part.plan.notes);
  record.troubles = std::move(part.troubles);
  std::ranges::transform(record.troubles, std::back_inserter(record.notes), problem_from);
  for (std::size_t nth = 0; record.previous && nth < record.previous->invites.size(); ++nth) {
    record.previous->invites[nth].seen_by = part.previous->invites[nth].seen_by;
    record.previous->invites[nth].own_sequences = part.previous->invites[nth].own_sequences;
  }
}

}  // namespace almanac
