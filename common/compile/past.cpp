#include "common/compile/past.hpp"

#include <fmt/format.h>

#include <set>

#include "common/compile/held_back.hpp"
#include "common/compile/layout/holding_back.hpp"
#include "common/compile/short_notice.hpp"
#include "common/compile/week_so_far.hpp"
#include "common/explain/phrases.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/rules/agenda.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/problem/rules/rules_of.hpp"
#include "common/problem/rules/workday.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

void close_starts(Meeting& meeting, const std::function<bool(Slot)>& is_closed) {
  for (Attendee& attendee : meeting.attendees)
    std::erase_if(attendee.offers, [&](const Offer& offer) { return is_closed(offer.start); });
}

void set_busy(std::vector<Slot>& busy, std::pair<Slot, Slot> slots, bool is_busy) {
  auto at = busy.erase(std::ranges::lower_bound(busy, slots.first), std::ranges::lower_bound(busy, slots.second));
  for (Slot slot = slots.first; is_busy && slot < slots.second; ++slot) at = busy.insert(at, slot) + 1;
}

class Past {
 public:
  Past(Instance& instance, const NoticeSink& notice, Knowledge knowledge)
      : instance_(instance),
        notice_(notice),
        knows_a_part_(knowledge == Knowledge::part),
        calendar_(instance.calendar) {
    for (const PersonId person : instance.people.ids()) people_[instance.people[person].id] = person;
    for (const RoomId room : instance.rooms.ids()) rooms_[instance.rooms[room].id] = room;
    if (!instance.previous) return;
    for (Previous::Entry& entry : instance.previous->meetings) places_[entry.id] = &entry;
    for (const Invite& invite : instance.previous->invites) {
      if (!invite.cancelled && instance.plan.is_past(invite.time.begins, calendar_))
        past_[invite_key(invite)] = &invite;
      if (!invite.cancelled) sent_[invite_key(invite)] = &invite;
    }
  }

  void apply() {
    for (Meeting& meeting : instance_.meetings) {
      const auto found = past_.find(invite_key(meeting));
      if (found == past_.end()) {
        if (!meeting.held_back.empty()) hold_back(meeting);
        continue;
      }
      meeting.held_back.clear();
      if (knows_a_part_ ? pin_in_its_shape(meeting, *found->second) : pin_as_sent(meeting, *found->second)) {
        past_.erase(found);
      } else {
        meeting.held = found->second->time.begins;
        meeting.pinned.reset();
        close_starts(meeting, [](Slot) { return true; });
        occupy(names_of(meeting, *found->second), found->second->time);
      }
    }
    for (const auto& [key, invite] : past_) {
      occupy(invite->attendees, invite->time);
      if (places_.contains(invite->id)) places_[invite->id]->start = -1;
    }
    for (const Meeting& meeting : instance_.meetings) {
      // A part is only planned around what is kept, and its reasons should name the meeting that is in the way.
      if (meeting.begun && meeting.held_back != kOutsideThePart) make_way_for(meeting);
    }
    close_full_days();
    settle_orders();
    for (const auto& [key, invite] : past_) leave_time_after(*invite);
  }

 private:
  void hold_back(Meeting& meeting) {
    const Invite* invite = sent_[invite_key(meeting)];
    if (invite != nullptr && (knows_a_part_ ? pin_in_its_shape(meeting, *invite) : pin_as_sent(meeting, *invite)))
      return;
    meeting.pinned.reset();
    meeting.quorum = {};
    close_starts(meeting, [](Slot) { return true; });
    if (invite != nullptr) occupy(names_of(meeting, *invite), invite->time);
  }

  // A deployment's schedule does not say who was sent a meeting.
  std::vector<std::string> names_of(const Meeting& meeting, const Invite& invite) const {
    std::vector<std::string> names = invite.attendees;
    if (!names.empty()) return names;
    const Previous::Entry* place = places_.contains(meeting.id) ? places_.at(meeting.id) : nullptr;
    for (const Attendee& attendee : meeting.attendees) {
      const std::string& name = instance_.people[attendee.person].id;
      if (place == nullptr || place->includes(name, attendee.pools != 0)) names.push_back(name);
    }
    if (place == nullptr || place->room.empty()) return names;
    names.insert(names.end(), place->further_rooms.rbegin(), place->further_rooms.rend());
    names.push_back(place->room);
    return names;
  }

  void occupy(const std::vector<std::string>& names, const Interval& time, bool is_busy = true) {
    for (const std::string& name : names) {
      if (people_.contains(name)) set_busy(instance_.people[people_[name]].busy, calendar_.touched_by(time), is_busy);
      if (rooms_.contains(name)) set_busy(instance_.rooms[rooms_[name]].busy, calendar_.touched_by(time), is_busy);
    }
  }

  // False if the calendar has no slots for it, or its people or room no longer fit the plan.
  bool pin_as_sent(Meeting& meeting, const Invite& invite) {
    const auto [start, end] = calendar_.touched_by(invite.time);
    if (calendar_.utc(start) != invite.time.begins || calendar_.utc(end) < invite.time.ends || end <= start)
      return false;
    Meeting sent = meeting;
    sent.attendees.clear();
    sent.rooms.clear();
    sent.further_rooms.clear();
    sent.seats.clear();
    const std::vector<std::string> names = names_of(meeting, invite);
    for (const std::string& name : names) {
      // The main room is named last.
      if (rooms_.contains(name) && !sent.rooms.empty()) sent.further_rooms.push_back(sent.rooms);
      if (rooms_.contains(name)) sent.rooms = {rooms_[name]};
      if (!people_.contains(name)) continue;
      const auto asked = std::ranges::find(meeting.attendees, people_[name], &Attendee::person);
      const Preference value = asked == meeting.attendees.end() ? 0 : value_at(asked->offers, start);
      sent.attendees.push_back({people_[name], false, {{start, std::max<Preference>(value, 1)}}});
    }

    if (sent.attendees.empty() || breaks_a_buffer(sent, {start, end}) ||
        (!sent.rooms.empty() && places_in(instance_, sent, sent.rooms.front()) < sent.required()))
      return false;
    for (const Attendee& attendee : meeting.attendees) {
      const bool is_absent = attendee.is_guest() || is_in(instance_.people[attendee.person].id, invite.named);
      if (is_absent && !is_in(attendee.person, sent.attendees, &Attendee::person))
        sent.attendees.push_back({attendee.person, true});
    }
    sent.length = end - start;
    sent.location = location_of(invite);
    sent.minutes = static_cast<int>((invite.time.ends - invite.time.begins) / kMinute);
    sent.pinned = start;
    sent.begun = true;
    sent.quorum = {};
    for (const Attendee& attendee : sent.attendees) {
      if (!attendee.optional) note_as_begun(instance_.people[attendee.person].days, {start, end});
    }
    for (const RoomId room : possible_rooms(sent)) note_as_begun(instance_.rooms[room].days, {start, end});
    meeting = std::move(sent);
    occupy(names, invite.time, /*is_busy=*/false);
    return true;
  }

  // Its attendees are given, so those who came offer only that start. Whoever came and is no longer asked is busy then.
  bool pin_in_its_shape(Meeting& meeting, const Invite& invite) {
    const Slot start = calendar_.touched_by(invite.time).first;
    if (meeting.held || calendar_.utc(start) != invite.time.begins || !calendar_.holds(start, meeting.length))
      return false;
    const Interval time{invite.time.begins, calendar_.utc(start + meeting.length)};
    const auto had_it = [&](const std::string& name) {
      return invite.attendees.empty() || is_in(name, invite.attendees);
    };
    occupy(invite.attendees, invite.time);
    for (Attendee& attendee : meeting.attendees) {
      const std::string& name = instance_.people[attendee.person].id;
      const Preference value = value_at(attendee.offers, start);
      attendee.offers.clear();
      if ((attendee.optional || is_in(name, invite.named)) &&
          (!had_it(name) || (invite.attendees.empty() && value == 0)))
        continue;
      attendee.offers = {{start, std::max<Preference>(value, 1)}};
      attendee.optional = false;
      note_as_begun(instance_.people[attendee.person].days, meeting.span_at(start).slots());
      occupy({name}, time, /*is_busy=*/false);
    }
    std::erase_if(meeting.rooms,
                  [&](RoomId room) { return !meeting.begun && !invite.is_held_in(instance_.rooms[room].id); });
    for (const RoomId room : meeting.rooms) {
      occupy({instance_.rooms[room].id}, time, /*is_busy=*/false);
      note_as_begun(instance_.rooms[room].days, meeting.span_at(start).slots());
    }
    meeting.pinned = start;
    meeting.begun = true;
    return true;
  }

  static void note_as_begun(WorkingDays& days, const SlotRange& slots) {
    if (days.buffer > 0 || days.has_limit()) insert_in_order(days.begun, slots);
  }

  // A buffer may have been asked for since two meetings were held back to back.
  bool breaks_a_buffer(const Meeting& sent, const SlotRange& slots) const {
    const auto is_too_near = [&](const WorkingDays& days) {
      return !ranges_touching(days.begun, {slots.first - days.buffer, slots.end + days.buffer}).empty();
    };
    return std::ranges::any_of(sent.attendees,
                               [&](const Attendee& one) { return is_too_near(instance_.people[one.person].days); }) ||
           std::ranges::any_of(possible_rooms(sent),
                               [&](RoomId room) { return is_too_near(instance_.rooms[room].days); });
  }

  // An order is history once its later meeting has begun. If only the earlier one is over, it narrows the other's
  // dates.
  void settle_orders() {
    const auto is_settled = [&](const Order& order) {
      const Meeting& earlier = instance_.meetings[order.earlier];
      Meeting& later = instance_.meetings[order.later];
      if ((later.begun || later.held) && later.held_back.empty() && !earlier.begun && !earlier.held) {
        notice_(fmt::format("{} has begun, so {} can no longer come before it, and is placed as if it need not.",
                            in_quotes(later.id), in_quotes(earlier.id)));
        std::erase(later.after, earlier.name());
      }
      if (later.begun || later.held) return true;
      if (!earlier.held) return false;
      const Seconds ended = *earlier.held + calendar_.duration(earlier.length);
      Interval dates = dates_of(instance_, later);
      dates.begins = std::max(dates.begins, ended + calendar_.duration(order.gap.least));
      if (order.gap.most) dates.ends = std::min(dates.ends, ended + calendar_.duration(*order.gap.most + later.length));
      if (dates != dates_of(instance_, later))
        later.past_order = order_text(instance_, order, order.later) + ", which is over";
      later.within = dates;
      close_starts(later, [&](Slot start) {
        return calendar_.utc(start) < dates.begins || later.time_at(start, calendar_).ends > dates.ends;
      });
      return true;
    };
    std::erase_if(instance_.orders, is_settled);
  }

  // No meeting may compete with one that has begun for what is left of a day.
  void close_full_days() {
    for (Meeting& meeting : instance_.meetings) {
      for (Attendee& attendee : meeting.attendees) {
        const OwnerRules rules = rules_of(instance_, attendee.person);
        if (meeting.begun || !rules.has_limit() || rules.days().begun.empty()) continue;
        Agenda begun(rules);
        for (const SlotRange& slots : rules.days().begun) begun.add({slots.first, slots.end}, 0);
        std::erase_if(attendee.offers, [&](const Offer& offer) {
          // A start that the person's own events close stays, so that a reason can name those.
          const Span span = meeting.span_at(offer.start);
          return rules.is_open({span}) && !begun.fits_its_days(span);
        });
      }
    }
  }

  // An invite's place is its location, after its room if it has one.
  LocationId location_of(const Invite& invite) const {
    LocationId found;
    for (const LocationId id : instance_.locations.ids()) {
      const std::string& name = instance_.locations[id];
      const bool fits = invite.place == name || invite.place.ends_with(", " + name);
      if (fits && name.size() > instance_.locations[found].size()) found = id;
    }
    return found;
  }

  // Those who are at a meeting that is no longer in the plan still have to travel from it.
  void leave_time_after(const Invite& invite) {
    const auto [start, end] = calendar_.touched_by(invite.time);
    Meeting gone;
    gone.length = end - start;
    gone.location = location_of(invite);
    gone.pinned = start;
    for (const std::string& name : invite.attendees) {
      if (people_.contains(name)) gone.attendees.push_back({people_[name]});
    }
    if (end > start) make_way_for(gone);
  }

  // A pin alone would not do: another pinned meeting could win the time. Only a meeting that is still under way, or
  // that leaves a trip or a buffer to come, can be in another's way.
  void make_way_for(const Meeting& begun) {
    const Span span = begun.span_at(*begun.pinned);
    Slot reach = 0;
    for (const Attendee& attendee : begun.attendees)
      reach = std::max(reach, rules_of(instance_, attendee.person).longest_gap());
    if (calendar_.utc(span.end + reach) <= instance_.plan.now) return;
    for (Meeting& other : instance_.meetings) {
      if (other.begun) continue;
      for (Attendee& attendee : other.attendees) {
        const auto there = std::ranges::find(begun.attendees, attendee.person, &Attendee::person);
        if (there == begun.attendees.end() || there->optional) continue;
        const OwnerRules rules = rules_of(instance_, attendee.person);
        std::erase_if(attendee.offers,
                      [&](const Offer& offer) { return rules.clash(span, other.span_at(offer.start)); });
      }
      if (!other.pinned || begun.rooms.empty() || !overlap(span, other.span_at(*other.pinned))) continue;
      if (other.rooms == begun.rooms) close_starts(other, [](Slot) { return true; });
      if (other.rooms.size() > 1) std::erase(other.rooms, begun.rooms.front());
    }
  }

  Instance& instance_;
  const NoticeSink& notice_;
  bool knows_a_part_;
  const Calendar& calendar_;
  std::map<std::string, PersonId> people_;
  std::map<std::string, RoomId> rooms_;
  std::map<std::string, Previous::Entry*> places_;  // By meeting id.
  std::map<InviteKey, const Invite*> sent_;         // All that are not cancelled,
  std::map<InviteKey, const Invite*> past_;         // and those of them that have begun.
};

// The two cases that the schedule's own listing would not make plain.
void explain_what_is_left_alone(const Instance& instance, const NoticeSink& notice) {
  if (!instance.previous) return;
  std::set<std::string> uids;
  std::vector<std::string> still_to_come;
  for (const Meeting& meeting : instance.meetings) {
    uids.insert(meeting.uid);
    if (meeting.held > instance.plan.now && !meeting.series) still_to_come.push_back(in_quotes(meeting.id));
  }
  if (!still_to_come.empty()) {
    notice(
        fmt::format("Still to come, but before the plan's first day, and so left alone: {}. To move such a meeting, "
                    "keep \"from\" as it was and give its row an \"earliest\".",
                    listed(still_to_come)));
  }
  for (const Invite& invite : instance.previous->invites) {
    const bool under_way = invite.time.begins < instance.plan.now && instance.plan.now < invite.time.ends;
    if (under_way && !invite.cancelled && !uids.contains(invite.uid) && instance.plan.is_running(instance.calendar))
      notice(fmt::format("{} is no longer in the plan, but it has begun, and stays as it was sent.",
                         in_quotes(invite.title)));
  }
}

}  // namespace

void respect_the_past(Instance& instance, const NoticeSink& notice, Knowledge knowledge) {
  const Calendar& calendar = instance.calendar;
  for (Person& person : instance.people) person.days.begun.clear();
  for (Room& room : instance.rooms) room.days.begun.clear();
  count_the_week_so_far(instance);
  spread_holding_back(instance);
  Past(instance, notice, knowledge).apply();
  close_starts_within_notice(instance, knowledge);
  explain_what_is_left_alone(instance, notice);
  if (instance.plan.is_running(calendar)) {
    instance.plan.records_now = true;
    const Slot first = first_open_slot(instance);
    notice(first < calendar.slots()
               ? fmt::format("Nothing is added or moved before {}.", moment_text(calendar, first))
               : "The plan has no time left after now and its notice, so nothing is added or moved.");
  } else if (instance.plan.now >= instance.plan.period(calendar).ends) {
    notice(
        "All of this plan's dates are past. It is scheduled as if they were not; set \"from\" and \"to\" for a week to "
        "come.");
  }
}

}  // namespace almanac
