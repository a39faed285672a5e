#include "launcher/service/work/excerpt.hpp"

#include "common/compile/layout/holding_back.hpp"
#include "common/support/lists.hpp"
#include "launcher/service/organisation/answers.hpp"

namespace almanac::service {
namespace {

// Between a booking's meeting and its occurrence. No id holds it.
constexpr char kBookingMark = '\n';

// The load of a pool's members counts only among meetings that still have their pools.
MeetingIds with_those_of_the_same_pools(const Snapshot& snapshot, MeetingIds ids) {
  std::set<std::string_view> members;
  for (const std::string& id : ids)
    members.insert(snapshot.meeting(id)->row->choosable.begin(), snapshot.meeting(id)->row->choosable.end());
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (meeting.is_planned() && !meeting.row->is_cancelled() &&
        std::ranges::any_of(meeting.row->choosable, [&](const std::string& name) { return members.contains(name); }))
      ids.insert(id);
  }
  return ids;
}

void close_slots(Room& room, const std::vector<Interval>& times, const Calendar& calendar) {
  std::set<Slot> busy(room.busy.begin(), room.busy.end());
  for (const Interval& time : times) {
    for (auto [slot, end] = calendar.touched_by(time); slot < end; ++slot) busy.insert(slot);
  }
  room.busy.assign(busy.begin(), busy.end());
}

}  // namespace

std::optional<std::string> meeting_of_booking(const std::string& uid) {
  const std::size_t mark = uid.find(kBookingMark);
  return mark == std::string::npos ? std::nullopt : std::optional(uid.substr(0, mark));
}

std::string meeting_id_of(const MeetingDescription& meeting) {
  return meeting.marks.key.substr(0, meeting.marks.key.find(kBookingMark));
}

Excerpt::Excerpt(const Snapshot& snapshot, MeetingIds ids)
    : snapshot_(snapshot),
      ids_(with_linked(snapshot, with_those_of_the_same_pools(snapshot, with_linked(snapshot, std::move(ids))))) {
  for (const std::string& id : ids_) {
    const MeetingRow& row = *snapshot.meeting(id)->row;
    if (!row.is_cancelled()) parties_.insert(row.parties.begin(), row.parties.end());
  }
}

std::set<std::string> Excerpt::calendar_owners() const {
  std::set<std::string> ids;
  for (const std::string& name : parties_) {
    const std::string& id = snapshot_.staff->person_or_room(name)->id;
    if (snapshot_.staff->calendars.contains(id)) ids.insert(id);
  }
  return ids;
}

// In a calendar that almanac does not write, nothing else tells that someone has dragged a meeting.
bool Excerpt::shows_a_stray_copy(const Reading& reading, Seconds now) const {
  const auto is_astray = [&](const std::pair<std::string, Interval>& copy) {
    const std::shared_ptr<const Dossier> dossier = snapshot_.record.dossier(copy.first);
    if (!dossier || copy.second.begins < now || copy.second.ends > snapshot_.record.head->period->ends) return false;
    const int sequence = reading.contents.sequences.at(copy.first);
    return std::ranges::none_of(dossier->part.invites, [&](const Invite& invite) {
      return invite.time == copy.second || invite.sequence > sequence;
    });
  };
  return !reading.contents.written && std::ranges::any_of(reading.contents.shown, is_astray);
}

bool Excerpt::stands_alone(const Readings& readings, Seconds now) const {
  const Staff& staff = *snapshot_.staff;
  const auto is_plain = [&](const std::string& id) {
    const Reading* reading = current_reading(staff, readings, id, now);
    return reading != nullptr && reading->failure.empty() && !reading->has_edits() &&
           !shows_a_stray_copy(*reading, now);
  };
  return std::ranges::all_of(calendar_owners(), is_plain) &&
         std::ranges::none_of(parties_, [&](const std::string& name) {
           const Entity* person = staff.named(EntityKind::person, name);
           return person != nullptr && staff.person(*person).keeps_room;
         });
}

// Each occurrence becomes a single meeting with a UID of its own, so that no series has to be laid out.
void Excerpt::add_booking(const Dossier& dossier, const Invite& invite, Team& team, Record& record,
                          std::map<std::string, std::vector<Interval>>& of_rooms) const {
  const std::string key = dossier.meeting + kBookingMark + invite.id;
  Invite booking{.id = key, .uid = key, .title = invite.title, .place = invite.place, .time = invite.time};
  for (const std::string& name : invite.attendees) {
    if (!parties_.contains(name)) continue;
    const auto room = of_rooms.find(name);
    room != of_rooms.end() ? room->second.push_back(invite.time) : booking.attendees.push_back(name);
  }
  if (booking.attendees.empty()) return;
  // An earlier one only counts towards the week's limit.
  if (invite.time.begins >= record.period->begins) {
    const MeetingCase* meeting = snapshot_.meeting(dossier.meeting);
    team.meetings.push_back({.title = invite.title,
                             .attendees = booking.attendees,
                             .id = key,
                             .location = meeting == nullptr ? "" : meeting->row->request.location,
                             .held_back = kOutsideThePart});
    record.identities.push_back({key, key, invite.title, {key}});
    record.places.push_back({key, invite.time.begins});
  }
  record.invites.push_back(std::move(booking));
}

Compiled Excerpt::compile(const Readings& readings, Seconds now) const {
  const Record& head = *snapshot_.record.head;
  Team team = team_for(snapshot_, ids_);
  Record record{.revision = snapshot_.record.revision,
                .now = snapshot_.record.now,
                .plan_id = head.plan_id,
                .plan_name = head.plan_name,
                .period = head.period,
                .letterhead = Letterhead{head.letterhead->organizer},
                .follows_edits = head.follows_edits};
  std::set<std::string> own_uids;
  for (const auto& [uid, dossier] : snapshot_.record.dossiers()) {
    if (!ids_.contains(dossier->meeting)) continue;
    own_uids.insert(uid);
    append(record, dossier->part);
  }
  for (const std::string& id : ids_) add_answers(snapshot_, *snapshot_.meeting(id), record);
  // An owner who does not attend is in the team, but their time is of no concern.
  for (Team::Person& person : team.people) {
    if (!parties_.contains(person.name))
      std::tie(person.calendars, person.delivery) = std::pair(Team::Calendars(), Delivery::file);
  }

  std::map<std::string, std::vector<Interval>> of_rooms;
  for (const Team::Room& room : team.rooms) of_rooms[room.name];
  std::set<std::string> other_uids;
  for (const std::string& name : parties_)
    std::ranges::set_difference(snapshot_.record.uids_of(name), own_uids, std::inserter(other_uids, other_uids.end()));
  for (const std::string& uid : other_uids) {
    const Dossier& dossier = *snapshot_.record.dossier(uid);
    for (const Invite* invite : standing_invites(dossier.part.invites))
      add_booking(dossier, *invite, team, record, of_rooms);
  }
  Instance instance = instance_of(team, occasion_for(snapshot_, now));
  for (Room& room : instance.rooms) close_slots(room, of_rooms[room.id], instance.calendar);

  const BusyTime calendars = busy_time_from(*snapshot_.staff, readings);
  const auto without_other_meetings = [&](const CalendarQuery& query) {
    std::vector<std::optional<CalendarContents>> all = calendars(query);
    for (std::optional<CalendarContents>& contents : all)
      std::erase_if(contents->seen, [&](const SeenEvent& event) {
        return !own_uids.contains(event.uid) && snapshot_.record.dossier(event.uid);
      });
    return all;
  };
  return almanac::compile(std::move(instance), std::move(record), without_other_meetings, {.takes_lapsed_rows = true});
}

}  // namespace almanac::service
