#include "common/compile/presence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "common/compile/series.hpp"

#include "common/explain/notes.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

bool holds(const Interval& dates, Seconds time) { return dates.begins <= time && time < dates.ends; }

class Presence {
 public:
  explicit Presence(Instance& instance) : instance_(instance), series_(previous_series(instance)) {
    if (instance.previous && instance.previous->keeps_places) places_ = instance.previous->by_id();
  }

  void apply(Meeting& meeting) const {
    const auto is_always_there = [&](const Attendee& one) { return dates_of(one) == Person().dates; };
    if (std::ranges::all_of(meeting.attendees, is_always_there) || !meeting.held_back.empty()) return;
    if (meeting.goes_on_until) meeting.goes_on_until = std::min(*meeting.goes_on_until, when_too_few_are_left(meeting));
    const std::optional<Seconds> known = known_time_of(meeting);
    const Interval stretch = known ? Interval{*known, *known + 1} : longest_stretch(meeting);
    if (stretch.begins >= stretch.ends) return;

    std::vector<std::string> gone;
    for (Attendee& attendee : meeting.attendees) {
      const Interval open = known ? dates_of(attendee) : stretch;
      std::erase_if(attendee.offers,
                    [&](const Offer& offer) { return !holds(open, instance_.calendar.utc(offer.start)); });
      if (!holds(dates_of(attendee), stretch.begins)) gone.push_back(instance_.people[attendee.person].id);
    }
    const auto is_gone = [&](const Attendee& one) { return !holds(dates_of(one), stretch.begins); };
    if (std::ssize(meeting.attendees) - std::ssize(gone) < fewest_for(meeting)) return rule_out(meeting, gone);
    // A member of a pool stays in it, so that the pool's seats can be stated. They offer no start.
    for (Attendee& attendee : meeting.attendees) {
      if (!is_gone(attendee)) continue;
      attendee.offers.clear();
      const std::string& name = instance_.people[attendee.person].id;
      if (attendee.essential && name != meeting.owner) report(meeting, because(Why::lacks_an_essential, name));
    }
    std::erase_if(meeting.attendees, [&](const Attendee& one) { return is_gone(one) && one.pools == 0; });
  }

  // It then has no owner, so nobody is referred to one who has gone.
  void check_owner(Meeting& meeting) const {
    const auto owner = std::ranges::find(instance_.people, meeting.owner, &Person::id);
    const Seconds soonest = std::max(instance_.plan.now, almanac::dates_of(instance_, meeting).begins);
    if (owner == instance_.people.end() || !meeting.ruled_out.empty() ||
        known_time_of(meeting).value_or(soonest) < owner->dates.ends)
      return;
    meeting.owner.clear();
    report(meeting, because(Why::lacks_its_owner, owner->id));
  }

 private:
  void report(const Meeting& meeting, const Reason& reason) const {
    Note note = problem_about_row(meeting, reason);
    const bool is_past = instance_.plan.is_past(known_time_of(meeting).value_or(kEndOfTime), instance_.calendar);
    if (!is_past && !is_in(note.key, instance_.plan.notes, &Note::key)) instance_.plan.notes.push_back(std::move(note));
  }

  const Interval& dates_of(const Attendee& attendee) const { return instance_.people[attendee.person].dates; }

  // One person who is left of several has nobody to meet.
  static std::ptrdiff_t fewest_for(const Meeting& meeting) {
    return std::min<std::ptrdiff_t>(2, std::ssize(meeting.attendees));
  }

  Seconds when_too_few_are_left(const Meeting& meeting) const {
    std::vector<Seconds> ends = mapped(meeting.attendees, [&](const Attendee& one) { return dates_of(one).ends; });
    std::ranges::sort(ends, std::greater{});
    return ends.at(fewest_for(meeting) - 1);
  }

  std::optional<Seconds> known_time_of(const Meeting& meeting) const {
    const Calendar& calendar = instance_.calendar;
    if (meeting.pinned) return calendar.utc(*meeting.pinned);
    const auto place = places_.find(meeting.id);
    if (place != places_.end() && place->second->start && calendar.holds(*place->second->start, 1)) {
      // Unless it would be called off for someone who has yet to start.
      const Seconds sent = calendar.utc(*place->second->start);
      const auto is_yet_to_start = [&](PersonId person) { return instance_.people[person].dates.begins > sent; };
      if (meeting.series || meeting.attendees.size() > 2 || std::ranges::none_of(meeting.named, is_yet_to_start))
        return sent;
    }
    if (!meeting.series) return std::nullopt;
    const auto before = series_.find(meeting.series->id);
    const std::optional<StandingTime> standing =
        meeting.series->standing || before == series_.end() ? meeting.series->standing : before->second.standing;
    const Cycle cycle(calendar, meeting.series->repeat);
    return standing ? std::optional(calendar.utc(cycle.slot_in(*meeting.series->period, cycle.position_of(*standing))))
                    : std::nullopt;
  }

  // First by how many of those whom the row names are there, and then by its starts.
  Interval longest_stretch(const Meeting& meeting) const {
    std::set<Seconds> edges{0, kEndOfTime};
    std::set<Seconds> starts;
    for (const Attendee& attendee : meeting.attendees) {
      edges.insert({dates_of(attendee).begins, dates_of(attendee).ends});
      for (const Offer& offer : attendee.offers) {
        if (offer.start >= first_open_slot(instance_, meeting)) starts.insert(instance_.calendar.utc(offer.start));
      }
    }
    Interval best;
    std::pair<std::ptrdiff_t, std::ptrdiff_t> most;
    for (auto first = edges.begin(), next = std::next(first); next != edges.end(); first = next++) {
      const auto is_there = [&](PersonId person) { return holds(instance_.people[person].dates, *first); };
      const std::pair merit(std::ranges::count_if(meeting.named, is_there),
                            std::distance(starts.lower_bound(*first), starts.lower_bound(*next)));
      if (merit.second > 0 && merit > most) std::tie(best, most) = std::pair(Interval{*first, *next}, merit);
    }
    return best;
  }

  // An occurrence then does not exist.
  static void rule_out(Meeting& meeting, const std::vector<std::string>& gone) {
    meeting.ruled_out = fmt::format("{} {} not in the team then", listed(gone, 4), gone.size() == 1 ? "is" : "are");
    for (Attendee& attendee : meeting.attendees) attendee.offers.clear();
    if (meeting.series && meeting.within) meeting.within->ends = meeting.within->begins;
    if (meeting.series) meeting.pinned.reset();
  }

  Instance& instance_;
  std::map<std::string, Recurrence> series_;
  std::map<std::string, const Previous::Entry*> places_;
};

}  // namespace

void respect_peoples_dates(Instance& instance) {
  if (std::ranges::all_of(instance.people, [](const Person& person) { return person.dates == Person().dates; })) return;
  const Presence presence(instance);
  for (Meeting& meeting : instance.meetings) {
    presence.apply(meeting);
    if (!meeting.owner.empty()) presence.check_owner(meeting);
  }

  for (Person& person : instance.people) {
    if (!is_in_the_team(instance, person)) person.calendar_file.reset();
  }
}

}  // namespace almanac
