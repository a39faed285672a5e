#include "common/compile/calendars.hpp"

#include <fmt/core.h>
#include <fmt/format.h>

#include "common/compile/edits.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/record/sightings.hpp"
#include "common/record/uids.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

struct ReadCalendar {
  // The owner may be busy already, as a room is outside its hours.
  void close(const Calendar& calendar, const std::function<bool(const SeenEvent&)>& is_own) const {
    const std::vector<Slot> closed = std::exchange(*busy, {});
    std::ranges::set_union(closed, contents.busy_slots(calendar, is_own), std::back_inserter(*busy));
  }

  std::string owner;
  std::vector<Slot>* busy;
  CalendarContents contents;
  OwnersEdits edits;
};

// Notes in the instance what people have done to their invitations.
std::vector<ReadCalendar> read_all(Instance& instance, const BusyTime& busy_time, const std::set<std::string>& own,
                                   Knowledge knowledge, const NoticeSink& notice) {
  Sightings sightings(instance);
  CalendarQuery query{
      {instance.calendar.utc(0), instance.calendar.utc(instance.calendar.slots())}, instance.plan.now, own};
  const auto for_each_owner = [&](const auto& visit) {
    for (Person& person : instance.people) {
      if (person.calendar_file) visit(person);
    }
    for (Room& room : instance.rooms) {
      if (room.calendar_file) visit(room);
    }
  };
  for_each_owner([&](const auto& owner) {
    query.owners.push_back({owner.id, *owner.calendar_file, sightings.times_sent_to(owner.id)});
  });
  if (query.owners.empty()) return {};
  std::vector<std::optional<CalendarContents>> answers = busy_time(query);
  std::vector<ReadCalendar> calendars;
  std::size_t nth = 0;
  for_each_owner([&](auto& owner) {
    std::optional<CalendarContents>& contents = answers.at(nth++);
    owner.calendar_file->missing = !contents;
    if (!contents) return;
    if (contents->trouble) {
      owner.held_back = fmt::format("the calendar of {} could not be read", owner.id);
      return instance.troubles.push_back(*contents->trouble);
    }
    // A ledger stays when the plan stops delivering. A host is not told how its people are delivered to.
    if (knowledge == Knowledge::whole && owner.delivery != Delivery::caldav) contents->written.reset();
    OwnersEdits edits{owner.id, {}, contents->written.has_value(), has_lost_most_events(*contents, instance.plan.now)};
    // One that is left to its owner's host is empty here.
    if (!instance.fetches_on_hosts || owner.calendar_file->addresses.empty())
      edits.edits = sightings.compare(owner.id, owner.delivery, *contents, notice);
    for (const Decline& decline : contents->declined) {
      if (own.contains(decline.uid)) instance.plan.declines.push_back({decline.uid, owner.id, decline.time});
    }
    calendars.push_back({owner.id, &owner.busy, std::move(*contents), std::move(edits)});
  });
  return calendars;
}

// Returns the meetings that have none to inherit.
std::set<MeetingId> inherit_uids(Instance& instance) {
  std::map<std::string, std::string> known;
  std::map<std::string, std::string> of_series;
  for (const Previous::Identity& identity :
       instance.previous ? instance.previous->identities : std::vector<Previous::Identity>())
    (identity.series ? of_series[identity.series->id] : known[identity.id]) = identity.uid;
  std::set<MeetingId> others;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    const std::string& uid = meeting.series ? of_series[meeting.series->id] : known[meeting.id];
    if (uid.empty()) others.insert(id);
    if (!uid.empty()) instance.meetings[id].uid = uid;
  }
  return others;
}

// The meetings whose UID a calendar shows to be that of a meeting with other attendees.
std::set<MeetingId> with_foreign_uids(const Instance& instance, const std::vector<ReadCalendar>& calendars) {
  std::map<std::string, MeetingId> meetings;
  for (const MeetingId id : instance.meetings.ids()) {
    // A series' UID is drawn from its people too.
    if (!instance.meetings[id].series) meetings[instance.meetings[id].uid] = id;
  }
  std::map<std::string, const Invite*> sent;
  for (const Invite& invite : instance.sent()) sent[invite.uid] = &invite;
  std::set<MeetingId> foreign;
  for (const ReadCalendar& calendar : calendars) {
    for (const SeenEvent& event : calendar.contents.seen) {
      if (!meetings.contains(event.uid)) continue;
      const Meeting& meeting = instance.meetings[meetings[event.uid]];
      Company company;
      for (const Attendee& attendee : meeting.attendees)
        company.add(instance.people[attendee.person].id, !attendee.optional);
      for (const RoomId room : possible_rooms(meeting)) company.rooms.insert(instance.rooms[room].id);
      if (company.differs_from(event, calendar.owner, sent[event.uid])) foreign.insert(meetings[event.uid]);
    }
  }
  return foreign;
}

}  // namespace

void give_uids_and_close_busy_time(Instance& instance, const BusyTime& busy_time, const NoticeSink& notice) {
  std::set<std::string> taken;
  for (const Invite& invite : instance.sent()) taken.insert(invite.uid);
  give_new_uids(instance, inherit_uids(instance), taken);
  std::vector<ReadCalendar> calendars = read_all(instance, busy_time, own_uids(instance), Knowledge::whole, notice);

  // With an `id`, a plan's UIDs are its own. A replacement may be another plan's in turn, so this goes on until none
  // is.
  for (std::set<MeetingId> foreign;
       instance.plan.id.empty() && !(foreign = with_foreign_uids(instance, calendars)).empty();) {
    for (const MeetingId id : foreign) {
      const Meeting& meeting = instance.meetings[id];
      notice(
          fmt::format("A calendar has a meeting of other people with the UID of {}. That is busy time, and this gets "
                      "another UID. Give the plan an `id`, as `launcher init` does.",
                      in_quotes(meeting.id)));
      taken.insert(meeting.uid);
      for (ReadCalendar& calendar : calendars) calendar.edits = {};  // They point into the invites.
      if (instance.previous)
        std::erase_if(instance.previous->invites, [&](const Invite& invite) { return invite.uid == meeting.uid; });
    }
    give_new_uids(instance, foreign, taken);
  }
  const std::set<std::string> own = own_uids(instance);
  const auto is_own = [&](const SeenEvent& event) { return own.contains(event.uid); };
  const auto holder = std::ranges::find_if(
      calendars, [&](const ReadCalendar& calendar) { return std::ranges::any_of(calendar.contents.seen, is_own); });
  if (!instance.previous && holder != calendars.end()) {
    notice(
        fmt::format("The calendar of {} holds invitations of this plan. Add --previous with the results that they came "
                    "from, or calendar programs may ignore the new times.",
                    in_quotes(holder->owner)));
  }
  for (const ReadCalendar& calendar : calendars) calendar.close(instance.calendar, is_own);
  take_in_edits(instance, mapped(calendars, &ReadCalendar::edits), Knowledge::whole, notice);
}

void close_busy_time(Instance& instance, const BusyTime& busy_time, const std::set<std::string>& own_uids,
                     const std::function<bool(const SeenEvent&, const std::string& owner)>& is_foreign,
                     const NoticeSink& notice) {
  const std::vector<ReadCalendar> calendars = read_all(instance, busy_time, own_uids, Knowledge::part, notice);
  for (const ReadCalendar& calendar : calendars) {
    calendar.close(instance.calendar, [&](const SeenEvent& event) {
      return own_uids.contains(event.uid) && !is_foreign(event, calendar.owner);
    });
  }
  take_in_edits(instance, mapped(calendars, &ReadCalendar::edits), Knowledge::part, notice);
}

}  // namespace almanac
