#include "common/compile/edits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "common/explain/notes.hpp"
#include "common/record/invites.hpp"
#include "common/record/sightings.hpp"
#include "common/replan/going_ahead.hpp"
#include "common/replan/replan.hpp"

namespace almanac {
namespace {

class EditTaker {
 public:
  EditTaker(Instance& instance, Knowledge knowledge)
      : instance_(instance), calendar_(instance.calendar), knowledge_(knowledge) {
    for (Meeting& meeting : instance.meetings) meetings_[invite_key(meeting)] = &meeting;
    for (const Invite& invite : instance.sent()) {
      if (!invite.cancelled) sent_[invite_key(invite)] = invite.time;
    }
  }

  void follow(const OwnersEdits& own) {
    if (own.is_an_accident) instance_.plan.notes.push_back(reply_about_all(own.owner, {Why::copies_were_lost}));
    const std::set<std::string> dragged_series = own.is_an_accident ? std::set<std::string>() : take_whole_series(own);
    for (const CopyEdit& edit : own.edits) {
      Meeting* meeting = meetings_[invite_key(*edit.invite)];
      const Reason refusal =
          own.is_an_accident || dragged_series.contains(edit.invite->uid) ? Reason() : take(own.owner, edit, meeting);
      // A drag may yet be refused, and a copy that is to go loses nothing by this.
      edit.invite->own_sequences[own.owner] = revision_after(instance_.previous);
      if (refusal) instance_.plan.notes.push_back(reply_about(*edit.invite, own.owner, refusal));
      if (refusal.why != Why::pinned_copy_deleted) continue;
      meeting->deleted_by = own.owner;
      instance_.plan.notes.push_back(
          problem_about(*edit.invite, meeting->owner, because(Why::may_not_come, own.owner)));
    }
  }

  void report(const OwnersEdits& own, const NoticeSink& notice) {
    std::vector<const Invite*> vanished;
    for (const CopyEdit& edit : own.edits) {
      const Meeting* meeting = meetings_[invite_key(*edit.invite)];
      const Reason reason = because(edit.moved_to ? Why::copy_differs : Why::copy_is_gone, own.owner);
      const Note& note = instance_.plan.notes.emplace_back(
          problem_about(*edit.invite, meeting == nullptr ? "" : meeting->owner, reason));
      if (!edit.moved_to && !is_in(note.key, instance_.previous->notes, &Note::key)) vanished.push_back(edit.invite);
      if (!edit.moved_to) continue;
      notice(fmt::format("The calendar of {} shows {} on {}, and not on {}. Nothing new is booked for them then.{}",
                         printable(own.owner), in_quotes(edit.invite->title),
                         time_in_words(calendar_, edit.moved_to->begins),
                         time_in_words(calendar_, edit.invite->time.begins),
                         own.is_written && !instance_.plan.follows_edits
                             ? " To have such edits followed, add `follow_edits: true` to the plan."
                             : ""));
      book_nothing_over(*edit.moved_to, own.owner, meeting);
    }
    if (!vanished.empty()) notice(text_of_vanishing(own.owner, vanished, calendar_));
  }

 private:
  // An edit of a series itself shows as the same edit of most of its dates to come. Returns the UIDs of the series that
  // were dragged.
  std::set<std::string> take_whole_series(const OwnersEdits& own) {
    std::map<std::pair<std::string, std::optional<Seconds>>, std::vector<const Invite*>>
        alike;  // By UID and by how far they have moved.
    for (const CopyEdit& edit : instance_.previous->followed_edits ? own.edits : std::vector<CopyEdit>())
      alike[{edit.invite->uid,
             edit.moved_to ? std::optional(edit.moved_to->begins - edit.invite->time.begins) : std::nullopt}]
          .push_back(edit.invite);
    std::set<std::string> dragged;
    for (const auto& [edit, invites] : alike) {
      const Invite& first = *std::ranges::min(invites, {}, &Invite::time);
      const auto to_come = std::ranges::count_if(instance_.sent(), [&](const Invite& one) {
        return one.uid == first.uid && !one.cancelled && one.time.begins >= instance_.plan.now &&
               is_in(own.owner, one.attendees);
      });
      const Meeting* meeting = meetings_[invite_key(first)];
      if (invites.size() < 2 || 2 * std::ssize(invites) <= to_come || meeting == nullptr) continue;
      if (edit.second) {
        dragged.insert(first.uid);
        instance_.plan.notes.push_back(reply_about(first, own.owner, because(Why::drag_refused, Why::whole_series)));
      } else if (std::ssize(invites) == to_come && is_in(own.owner, first.optional)) {
        instance_.plan.declines.push_back({first.uid, own.owner, {first.time.begins, Decline::kForGood}});
      } else if (std::ssize(invites) == to_come) {
        instance_.plan.notes.push_back(problem_about_row(*meeting, because(Why::series_deleted, own.owner)));
      }
    }
    return dragged;
  }

  // Returns why the copy is put back, if that is certain already.
  Reason take(const std::string& owner, const CopyEdit& edit, Meeting* meeting) {
    if (!instance_.previous->followed_edits) return {Why::edit_is_too_old};
    if (edit.invite->time.begins < instance_.plan.now) return because(Why::drag_refused, Why::has_begun);
    if (meeting == nullptr) return {};
    const auto attendee = std::ranges::find(meeting->attendees, owner,
                                            [&](const Attendee& one) { return instance_.people[one.person].id; });
    if (attendee == meeting->attendees.end()) return {};
    if (!edit.moved_to) return take_deletion(*attendee, *edit.invite, *meeting);
    const Reason refusal = why_it_cannot_move(owner, edit, *meeting);
    if (!refusal) meeting->drag = {owner, calendar_.touched_by(*edit.moved_to).first};
    return refusal ? because(Why::drag_refused, refusal) : Reason();
  }

  Reason why_it_cannot_move(const std::string& owner, const CopyEdit& edit, const Meeting& meeting) const {
    const Invite& invite = *edit.invite;
    const Interval& time = *edit.moved_to;
    const Slot start = calendar_.touched_by(time).first;
    const Interval dates = dates_of(instance_, meeting);

    if (meeting.owner != owner && people_named_in(invite).size() > 2)
      return meeting.owner.empty() ? Reason{Why::has_no_owner} : because(Why::only_its_owner, meeting.owner);
    if (!meeting.held_back.empty()) return because(Why::stated, meeting.held_back + "; try again once that is mended");
    if (meeting.pinned) return {Why::is_pinned};
    if (time.ends - time.begins != invite.time.ends - invite.time.begins) return {Why::has_another_length};
    if (time.begins < dates.begins || time.ends > dates.ends)
      return {meeting.series ? Why::leaves_its_period : Why::leaves_its_dates};
    if (calendar_.utc(start) != time.begins) return because(Why::is_between_slots, calendar_.duration(1) / kMinute);
    if (start < first_open_slot(instance_, meeting)) return {Why::is_too_soon};
    return meeting.drag && meeting.drag->to != start ? because(Why::dragged_by_another, meeting.drag->by) : Reason();
  }

  Reason take_deletion(const Attendee& attendee, const Invite& invite, const Meeting& meeting) {
    if (meeting.pinned && !can_do_without(attendee, invite, meeting)) return {Why::pinned_copy_deleted};
    instance_.plan.declines.push_back({invite.uid, instance_.people[attendee.person].id, invite.time});
    return {};
  }

  // A host cannot tell whether a pool has someone else.
  bool can_do_without(const Attendee& leaver, const Invite& invite, const Meeting& meeting) const {
    const auto can_come = [&](const Attendee& one) {
      const std::string& name = instance_.people[one.person].id;
      return &one != &leaver && open_value(instance_, meeting, one, *meeting.pinned) > 0 &&
             !is_in(Decline{invite.uid, name, invite.time}, instance_.plan.declines) &&
             (one.optional || is_in(name, invite.attendees));
    };
    if (leaver.pools != 0) return knowledge_ == Knowledge::whole && can_fill_pools(meeting, can_come);
    return leaver.optional ? meeting.headcount() > 0 || invite.attendees.size() > 1 : has_quorum(meeting, can_come);
  }

  // The meetings that were sent for that time stay, so it cannot simply be made busy time.
  void book_nothing_over(const Interval& time, const std::string& owner, const Meeting* itself) {
    for (Meeting& meeting : instance_.meetings) {
      for (Attendee& attendee : &meeting == itself ? std::span<Attendee>() : meeting.attendees) {
        if (instance_.people[attendee.person].id != owner) continue;
        std::erase_if(attendee.offers, [&](const Offer& offer) {
          const Interval own = meeting.time_at(offer.start, calendar_);
          return own.begins < time.ends && time.begins < own.ends && own.begins != sent_[invite_key(meeting)].begins;
        });
      }
    }
    const auto room = std::ranges::find(instance_.rooms, owner, &Room::id);
    if (room == instance_.rooms.end()) return;
    std::set<Slot> busy(room->busy.begin(), room->busy.end());
    for (auto [slot, end] = calendar_.touched_by(time); slot < end; ++slot) {
      const auto has_it = [&, slot = slot](const Invite& invite) {
        return !invite.cancelled && is_in(owner, invite.attendees) && invite.time.begins < calendar_.utc(slot + 1) &&
               calendar_.utc(slot) < invite.time.ends;
      };
      if (std::ranges::none_of(instance_.sent(), has_it)) busy.insert(slot);
    }
    room->busy.assign(busy.begin(), busy.end());
  }

  Instance& instance_;
  const Calendar& calendar_;
  Knowledge knowledge_;
  std::map<InviteKey, Meeting*> meetings_;
  std::map<InviteKey, Interval> sent_;
};

// The meeting keeps its people, and its room if that is free. Only someone who was absent already may be absent there.
bool try_dragging(MeetingId id, Slot start, Bookings& bookings) {
  const Problem::Meeting& meeting = bookings.problem().meetings[id];
  const Placement& sent = bookings.problem().previous[id];
  const Placement present = bookings.remove(id);
  Placement wanted = sent;
  wanted.start = start;
  wanted.further_rooms = bookings.agendas().free_further_rooms(meeting, start).value_or(sent.further_rooms);
  wanted = with_all_who_can_come(bookings, id, wanted);
  bool is_granted = std::ranges::includes(sent.absent, wanted.absent) && bookings.try_place(id, wanted);
  for (const RoomId room :
       std::ranges::includes(sent.absent, wanted.absent) ? meeting.rooms : std::span<const RoomId>()) {
    wanted.room = room;
    is_granted = is_granted || bookings.try_place(id, wanted);
  }
  if (!is_granted) bookings.try_place(id, present);
  bookings.seat_guests(id, is_granted ? wanted : present);
  return is_granted;
}

}  // namespace

void take_in_edits(Instance& instance, std::span<const OwnersEdits> all, Knowledge knowledge,
                   const NoticeSink& notice) {
  if (std::ranges::all_of(all, [](const OwnersEdits& own) { return own.edits.empty(); })) return;
  EditTaker taker(instance, knowledge);
  for (const OwnersEdits& own : all)
    own.is_written&& instance.plan.follows_edits ? taker.follow(own) : taker.report(own, notice);
}

// Two meetings may have been dragged so that one makes room for the other, so this goes on while any is granted.
void grant_drags(const Instance& instance, Problem& problem) {
  std::vector<MeetingId> dragged;
  for (const MeetingId id : instance.meetings.ids()) {
    if (instance.meetings[id].drag && problem.previous_start(id)) dragged.push_back(id);
  }
  if (dragged.empty()) return;
  Bookings bookings = Bookings::of(problem, outset_of(problem).kept);
  const auto grant = [&](MeetingId id) {
    if (!try_dragging(id, instance.meetings[id].drag->to, bookings)) return false;
    Problem::Meeting& meeting = problem.meetings[id];
    meeting.bonuses.previous = problem.previous[id].start = bookings[id].start;
    meeting.bonuses.previous_room = meeting.party_of(problem.previous[id].room = bookings[id].room);
    meeting.previous_further_rooms = problem.previous[id].further_rooms = bookings[id].further_rooms;
    meeting.moves = std::min(meeting.moves, Moves::if_needed);
    return true;
  };
  while (std::erase_if(dragged, grant) > 0) {
  }
}

}  // namespace almanac
