#include "common/compile/panels.hpp"

#include <algorithm>
#include <map>

#include <utility>
#include "common/problem/panels.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

bool share_a_day(const Meeting& a, const Meeting& b) {
  if (!a.series || !b.series) return true;
  return *a.series->period < b.series->repeat.end_of(*b.series->period) &&
         *b.series->period < a.series->repeat.end_of(*a.series->period);
}

class PanelSettler {
 public:
  explicit PanelSettler(Instance& instance) : instance_(instance) {
    for (const Invite& invite : instance.sent()) sent_[invite_key(invite)] = &invite;
  }

  void close_out(Meeting& meeting, const Meeting& other) const {
    const Invite* invite = past_invite_of(other);
    for (Attendee& member : meeting.attendees) {
      const auto there = std::ranges::find(other.attendees, member.person, &Attendee::person);
      const std::string& name = instance_.people[member.person].id;
      const bool is_there =
          invite != nullptr
              ? is_in(name, invite->chosen) || (is_in(name, invite->attendees) && !is_in(name, invite->optional))
              : there != other.attendees.end() && !there->optional && other.ruled_out.empty();
      if (member.pools != 0 && is_there) member.offers.clear();
    }
  }

  void note_earlier_choices(Meeting& meeting) const {
    ChosenElsewhere& chosen = meeting.with_chosen_of;
    if (is_past(meeting)) chosen = {};
    const auto has_chosen_for_good = [&](MeetingId source) {
      const Invite* invite = past_invite_of(instance_.meetings[source]);
      for (const Attendee& member : invite == nullptr ? std::span<const Attendee>() : meeting.attendees) {
        const Person& person = instance_.people[member.person];
        if (member.pools != 0 && is_in(person.id, invite->chosen) && is_in_the_team(instance_, person))
          chosen.earlier.push_back(member.person);
      }
      return is_past(instance_.meetings[source]);
    };
    if (std::erase_if(chosen.meetings, has_chosen_for_good) > 0 && chosen.empty()) seat_people(meeting, chosen.earlier);
  }

 private:
  static bool is_past(const Meeting& meeting) { return meeting.begun || meeting.held; }

  const Invite* past_invite_of(const Meeting& meeting) const {
    const auto found = is_past(meeting) ? sent_.find(invite_key(meeting)) : sent_.end();
    return found == sent_.end() ? nullptr : found->second;
  }

  const Instance& instance_;
  std::map<InviteKey, const Invite*> sent_;
};

}  // namespace

void expand_panels(Instance& instance, const IdVector<MeetingId, std::vector<MeetingId>>& meetings_of) {
  for (Meeting& meeting : instance.meetings) {
    const bool follows = !meeting.with_chosen_of.empty();
    for (std::vector<MeetingId>* others : {&meeting.different_from, &meeting.with_chosen_of.meetings}) {
      for (const MeetingId row : std::exchange(*others, {}))
        std::ranges::copy_if(meetings_of[row], std::back_inserter(*others),
                             [&](MeetingId id) { return share_a_day(meeting, instance.meetings[id]); });
    }
    if (follows && meeting.with_chosen_of.empty()) seat_people(meeting, {});
  }
}

void settle_panels(Instance& instance) {
  const auto is_in_a_panel = [](const Meeting& meeting) {
    return !meeting.different_from.empty() || !meeting.with_chosen_of.empty();
  };
  if (std::ranges::none_of(instance.meetings, is_in_a_panel)) return;
  const PanelSettler settler(instance);
  for (Meeting& meeting : instance.meetings) {
    for (const MeetingId other : meeting.different_from) {
      settler.close_out(meeting, instance.meetings[other]);
      settler.close_out(instance.meetings[other], meeting);
    }
    settler.note_earlier_choices(meeting);
  }
}

}  // namespace almanac
