#include "common/record/identity.hpp"

#include <fmt/format.h>

#include <list>

#include "common/record/invites.hpp"
#include "common/record/renaming.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

using Names = std::set<std::string>;

// A meeting of the record or of the instance, as far as it is known.
struct Likeness {
  std::string title;
  MeetingMarks marks;
  Names people;         // Empty if they are not known.
  Seconds minutes = 0;  // 0 if it is not known.
  std::optional<Repeat> repeat;
};

std::string digest_of_people(const std::string& title, const Names& people) {
  return digest_of(title + '\n' + joined(std::vector(people.begin(), people.end()), "\n"));
}

Likeness likeness_of(const Instance& instance, const Meeting& meeting, TitleFolder fold) {
  Likeness likeness{fold(meeting.name()), meeting.marks};
  likeness.minutes = meeting.minutes;
  if (meeting.series) likeness.repeat = meeting.series->repeat;
  for (const Attendee& attendee : meeting.attendees) likeness.people.insert(fold(instance.people[attendee.person].id));
  return likeness;
}

// From 0 to 1; 0 unless one group contains the other, or they share at least half of all their people.
double similarity(const Names& a, const Names& b) {
  const auto shared =
      static_cast<std::size_t>(std::ranges::count_if(a, [&](const std::string& name) { return b.contains(name); }));
  const std::size_t all = a.size() + b.size() - shared;
  return shared == std::min(a.size(), b.size()) || 2 * shared >= all
             ? static_cast<double>(shared) / static_cast<double>(all)
             : 0;
}

// One occurrence stands for a series, and the others are like nothing. It is the last of those with known people.
template <class Meetings>
void leave_one_of_each_series(const Meetings& meetings, std::span<Likeness> likenesses) {
  std::map<std::string, Likeness*> standing_for;
  for (std::size_t nth = 0; nth < likenesses.size(); ++nth) {
    const std::optional<Recurrence>& series = meetings.at(nth).series;
    if (!series) continue;
    Likeness* spare = &likenesses[nth];
    if (Likeness*& kept = standing_for[series->id]; kept == nullptr || kept->people.empty() || !spare->people.empty())
      std::swap(kept, spare);
    if (spare != nullptr) *spare = {};
  }
}

class Matcher {
 public:
  Matcher(const Previous& record, const Instance& instance, TitleFolder fold)
      : record_(record), instance_(instance), places_(record.by_id()) {
    std::map<InviteKey, const Invite*> invites;
    for (const Invite& invite : record.invites) invites[invite_key(invite)] = &invite;
    for (const Previous::Identity& identity : record.identities) {
      Likeness& likeness = old_.emplace_back(Likeness{fold(identity.title), identity.marks});
      if (identity.series) likeness.repeat = identity.series->repeat;
      const auto invite = invites.find(invite_key(identity));
      if (invite == invites.end()) continue;
      const Interval& time = invite->second->time;
      if (!invite->second->cancelled) likeness.minutes = (time.ends - time.begins) / kMinute;
      if (invite->second->attendees.empty()) continue;
      for (const std::string& name : people_named_in(*invite->second)) likeness.people.insert(fold(name));
      if (const Previous::Entry* place = place_of(old_.size() - 1)) {
        for (const std::string& name : place->absent) likeness.people.insert(fold(name));
      }
      if (likeness.marks.people.empty()) likeness.marks.people = digest_of_people(likeness.title, likeness.people);
    }
    for (const Meeting& meeting : instance.meetings) new_.push_back(likeness_of(instance, meeting, fold));
    leave_one_of_each_series(record.identities, old_);
    leave_one_of_each_series(instance.meetings, new_);
  }

  // Once `match` has run: for each series that is left over, the position of a meeting that it would be but for
  // `repeat`.
  std::map<std::size_t, MeetingId> forerunners() const {
    std::map<std::size_t, MeetingId> found;
    for (const MeetingId id : new_.ids()) {
      const MeetingMarks& marks = new_[id].marks;
      for (std::size_t old = 0; old < old_.size() && new_[id].repeat && !matched_.contains(id) && !is_held_back(id);
           ++old) {
        const bool is_same =
            marks.key.empty() ? marks.people == old_[old].marks.people : marks.key == old_[old].marks.key;
        if (is_same && !matches_.contains(old) && found.try_emplace(old, id).second) break;
      }
    }
    return found;
  }

  // For each position in the record's identities that is recognised, the meeting.
  std::map<std::size_t, MeetingId> match() {
    const auto always = [](MeetingId, std::size_t) { return 1.0; };
    pair_up([](const Likeness& meeting) { return meeting.marks.key; }, always);
    pair_held_back_by_key();
    // In an instance written by hand, a meeting has no title, and its id is its identity.
    pair_up([](const Likeness& meeting) { return meeting.title; },
            [&](MeetingId id, std::size_t old) {
              return instance_.meetings[id].title.empty() &&
                             own_id(instance_.meetings[id]) == own_id(record_.identities[old])
                         ? 1.0
                         : 0.0;
            });
    // A plan for other days has other meetings, whatever they are called. Only its series go on.
    is_for_other_days_ = !instance_.plan.rolls_daily && !shares_a_day();
    // Of identical rows, those that have a place are recognised first, so that deleting one cancels as little as it
    // can.
    const auto placed_first = [&](MeetingId /*id*/, std::size_t old) { return start_of(old) ? 1.0 : 0.5; };
    const auto identical = [](const Likeness& meeting) { return meeting.marks.people + meeting.marks.dates; };
    pair_up(identical,
            [&](MeetingId id, std::size_t old) { return old_[old].minutes == new_[id].minutes ? 1.0 : 0.0; });
    pair_up(identical, placed_first);
    const auto same_people = [](const Likeness& meeting) { return meeting.marks.people; };
    pair_up(same_people, [&](MeetingId id, std::size_t old) { return fits(id, old) ? 1.0 : 0.0; });
    pair_up(same_people, [&](MeetingId id, std::size_t old) { return is_another_occasion(id, old) ? 0.0 : 1.0; });
    for (const double least : {0.75, 0.5, 1e-9}) {
      pair_up([](const Likeness& meeting) { return meeting.title; },
              [&](MeetingId id, std::size_t old) {
                const double alike =
                    old_[old].people.empty() ? by_title_alone(id, old) : similarity(old_[old].people, new_[id].people);
                return alike >= least && !is_another_occasion(id, old) ? alike : 0;
              });
    }
    for (const MeetingId id : new_.ids()) {
      if (is_held_back(id) && !matched_.contains(id)) pair_held_back(id);
    }
    pair_retitled();
    return matches_;
  }

 private:
  // Among unmatched meetings with the same `group`, pairs each with the old one of the highest `score` above 0.
  template <class Group, class Score>
  void pair_up(Group group, Score score) {
    std::map<std::string, std::list<std::size_t>> open;
    for (std::size_t old = 0; old < old_.size(); ++old) {
      if (!matches_.contains(old) && !group(old_[old]).empty()) open[group(old_[old])].push_back(old);
    }
    for (const MeetingId id : new_.ids()) {
      const auto found = matched_.contains(id) || is_held_back(id) ? open.end() : open.find(group(new_[id]));
      if (found == open.end()) continue;
      auto best = found->second.end();
      double highest = 0;
      for (auto old = found->second.begin(); old != found->second.end() && highest < 1; ++old) {
        const double value = must_differ(id, *old) ? 0 : score(id, *old);
        if (value <= highest) continue;
        highest = value;
        best = old;
      }
      if (highest == 0) continue;
      matches_[*best] = id;
      matched_.insert(id);
      found->second.erase(best);
    }
  }

  bool is_held_back(MeetingId id) const { return !instance_.meetings[id].held_back.empty(); }

  void pair_held_back_by_key() {
    std::map<std::string_view, std::size_t> by_key;
    for (std::size_t old = 0; old < old_.size(); ++old) {
      if (!matches_.contains(old) && !old_[old].marks.key.empty()) by_key.try_emplace(old_[old].marks.key, old);
    }
    for (const MeetingId id : new_.ids()) {
      if (!is_held_back(id)) continue;
      if (const auto old = by_key.extract(new_[id].marks.key)) matches_[old.mapped()] = *matched_.insert(id).first;
    }
  }

  // Any part of such a row may be the mistake, so it takes the likeliest of the meetings that no sound row has claimed.
  void pair_held_back(MeetingId id) {
    const Likeness& row = new_[id];
    const bool has_no_title = instance_.meetings[id].title.empty();
    std::optional<std::pair<std::tuple<bool, bool, double>, std::size_t>> best;
    for (std::size_t old = 0; old < old_.size(); ++old) {
      if (matches_.contains(old) || old_[old].title.empty()) continue;
      const std::tuple fit(!row.marks.key.empty() && row.marks.key == old_[old].marks.key, row.title == old_[old].title,
                           old_[old].people.empty() ? 0 : similarity(old_[old].people, row.people));
      const auto& [has_its_key, has_its_title, alike] = fit;
      if ((has_its_key || has_its_title || has_no_title || alike == 1) && (!best || fit > best->first))
        best = {fit, old};
    }
    if (!best) return;
    matches_[best->second] = id;
    matched_.insert(id);
  }

  // A digest of people includes the title, so each row is tried under each old title.
  void pair_retitled() {
    constexpr std::size_t kMostPairs =
        250'000;  // When more rows than that come and go at once, the plan has been replaced.
    std::vector<std::size_t> gone;
    for (std::size_t old = 0; old < old_.size(); ++old) {
      if (!matches_.contains(old) && !old_[old].marks.people.empty() && (old_[old].repeat || !has_begun(old)))
        gone.push_back(old);
    }
    if (gone.size() * (new_.size() - matched_.size()) > kMostPairs) return;
    std::map<std::size_t, std::vector<MeetingId>> rows_for;
    std::map<MeetingId, int> fits;
    for (const MeetingId id : new_.ids()) {
      const Meeting& row = instance_.meetings[id];
      for (const std::size_t old :
           matched_.contains(id) || row.title.empty() || is_held_back(id) ? std::span<std::size_t>() : gone) {
        const Likeness& was = old_[old];
        if (must_differ(id, old) || was.marks.dates != row.marks.dates ||
            (was.minutes != 0 && was.minutes != row.minutes) || record_.identities[old].priority != row.priority ||
            digest_of_people(was.title, new_[id].people) != was.marks.people)
          continue;
        rows_for[old].push_back(id);
        ++fits[id];
      }
    }
    for (const auto& [old, rows] : rows_for) {
      if (rows.size() == 1 && fits[rows.front()] == 1) matches_[old] = *matched_.insert(rows.front()).first;
    }
  }

  bool has_begun(std::size_t old) const {
    const std::optional<Slot> start = start_of(old);
    return start && (*start < 0 || instance_.plan.is_past(instance_.calendar.utc(*start), instance_.calendar));
  }

  template <class Described>
  static const std::string& own_id(const Described& meeting) {
    return meeting.series ? meeting.series->id : meeting.id;
  }

  // A series with periods of another length is another series, though one by days may change its days. A row takes over
  // the week that its periods counted from, but an instance that lists occurrences cannot.
  bool must_differ(MeetingId id, std::size_t old) const {
    const std::optional<Repeat>& now = new_[id].repeat;
    const std::optional<Repeat>& before = old_[old].repeat;
    if (now && before ? !now->is_like(*before) || (instance_.meetings[id].series->period && now->phase != before->phase)
                      : now || before || is_for_other_days_)
      return true;
    return !new_[id].marks.key.empty() && !old_[old].marks.key.empty() && new_[id].marks.key != old_[old].marks.key;
  }

  const Previous::Entry* place_of(std::size_t old) const {
    const auto found = places_.find(record_.identities[old].id);
    return found == places_.end() ? nullptr : found->second;
  }

  std::optional<Slot> start_of(std::size_t old) const {
    return place_of(old) == nullptr ? std::nullopt : place_of(old)->start;
  }

  // Whether the old time is one that the meeting's present row could mean.
  bool fits(MeetingId id, std::size_t old) const {
    const Meeting& meeting = instance_.meetings[id];
    const std::optional<Slot> start = start_of(old);
    if (!start || *start < 0) return start && !meeting.lapsed_at.empty();
    return meeting.pinned.value_or(*start) == start &&
           std::ranges::any_of(meeting.attendees,
                               [&](const Attendee& attendee) { return value_at(attendee.offers, *start) > 0; });
  }

  // A row that has been given new dates after its meeting was held asks for another one.
  bool is_another_occasion(MeetingId id, std::size_t old) const {
    const std::string& dates = old_[old].marks.dates;
    return has_begun(old) && !new_[id].repeat && !dates.empty() &&
           new_[id].marks.dates != digest_of_dates({}, {}, {}) && dates != new_[id].marks.dates && !fits(id, old);
  }

  // For an old meeting whose people are unknown: it had no place, or it is from a deployment's hub.
  double by_title_alone(MeetingId id, std::size_t old) const {
    if (old_[old].marks.people.empty()) return instance_.meetings[id].id == record_.identities[old].id ? 0.5 : 0;
    const std::string& title = new_[id].title;
    return std::ranges::count(old_, title, &Likeness::title) == 1 &&
                   std::ranges::count(new_, title, &Likeness::title) == 1
               ? 0.5
               : 0;
  }

  bool shares_a_day() const {
    const Interval now = instance_.plan.period(instance_.calendar);
    if (record_.period) return record_.period->begins < now.ends && now.begins < record_.period->ends;
    // A schedule of the first release, away from its folder, does not tell. Its last meeting's week is taken to end it.
    const auto in_or_after_the_week = [&](const Invite& invite) {
      const Seconds day = floor_to(invite.time.begins, kDay);
      return day + (6 - weekday_of(day)) * kDay > now.begins;
    };
    return record_.invites.empty() || std::ranges::any_of(record_.invites, in_or_after_the_week);
  }

  const Previous& record_;
  const Instance& instance_;
  std::map<std::string, const Previous::Entry*> places_;
  std::vector<Likeness> old_;
  IdVector<MeetingId, Likeness> new_;
  std::map<std::size_t, MeetingId> matches_;
  std::set<MeetingId> matched_;
  bool is_for_other_days_ = false;
};

// The time of a meeting, or of its last occurrence that is past or else its first, as that of a series that takes over
// from it.
std::optional<Recurrence> handed_on(const Previous& record, const std::string& uid, const Instance& instance,
                                    Recurrence heir) {
  std::vector<Invite> sent = record.invites;
  std::erase_if(sent, [&](const Invite& invite) { return invite.uid != uid || invite.cancelled; });
  if (sent.empty()) return std::nullopt;
  const Invite last = std::ranges::min(sent, {}, [&](const Invite& invite) {
    const bool is_past = instance.plan.is_past(invite.time.begins, instance.calendar);
    return std::pair(!is_past, is_past ? -invite.time.begins : invite.time.begins);
  });
  const Seconds wall_clock = last.series && last.series->standing
                                 ? last.series->standing_wall_clock()
                                 : instance.calendar.in_zone(heir.repeat.zone).wall_clock_at(last.time.begins);
  const Day day = day_of(wall_clock);
  heir.repeat.zone = last.series && last.series->standing ? last.series->repeat.zone : heir.repeat.zone;
  if (!heir.repeat.phase) heir.repeat = heir.repeat.counted_from(day);
  const std::optional<int> cycle_day = heir.repeat.unit == Repeat::Unit::day ? 0 : heir.repeat.cycle_day_of(day);
  if (!cycle_day) return std::nullopt;
  heir.standing = {*cycle_day, wall_clock - day * kDay};
  return heir;
}

void take_shape_of(const Previous::Identity& identity, Meeting& row) {
  row.title = identity.title;
  row.marks = identity.marks;
  row.priority = identity.priority.value_or(Priority::normal);
  if (identity.series) row.series = {row.id, identity.series->repeat};
  if (!identity.series) row.goes_on_until.reset();
}

// The present ids of the record's occurrences, by position. A series that is not recognised gets an id apart.
std::map<std::size_t, std::string> rename_series(Previous& record, const Instance& instance,
                                                 const std::map<std::size_t, MeetingId>& matches) {
  std::map<std::string, std::string> present_series;
  for (const auto& [old, id] : matches) {
    if (record.identities[old].series)
      present_series[record.identities[old].series->id] = instance.meetings[id].series->id;
  }
  std::map<std::pair<std::string, std::optional<Day>>, std::string> stated;
  std::set<std::string> taken;
  for (const Meeting& meeting : instance.meetings) {
    if (meeting.series) taken.insert(meeting.series->id);
    if (meeting.series) stated[{meeting.series->id, meeting.series->period}] = meeting.id;
  }
  std::map<std::size_t, std::string> ids;
  for (std::size_t old = 0; old < record.identities.size(); ++old) {
    std::optional<Recurrence>& series = record.identities[old].series;
    if (!series) continue;
    const auto present = present_series.find(series->id);
    series->id = present != present_series.end() ? present->second
                                                 : series->id + (taken.contains(series->id) ? " (earlier)" : "");
    const auto id = stated.find({series->id, series->period});
    ids[old] = id != stated.end() ? id->second : series->occurrence_id();
  }
  return ids;
}

// A digest of people cannot be renamed. But one that a present meeting would have had under the old names is that
// meeting's. Any other must not pass for that of a meeting whose people have taken those names over.
void carry_digests_over(Record& record, const Instance& instance, const NewNames& names, TitleFolder fold) {
  std::map<std::string, std::string> old_names;
  for (const auto& [was, is] : names) old_names[fold(is)] = fold(was);
  std::map<std::string, std::string> digests;
  std::set<std::string> present;
  for (const Meeting& meeting : instance.meetings) {
    const Likeness likeness = likeness_of(instance, meeting, fold);
    Names people;
    for (const std::string& name : likeness.people) people.insert(old_names.contains(name) ? old_names[name] : name);
    digests[digest_of_people(likeness.title, people)] = meeting.marks.people;
    present.insert(meeting.marks.people);
  }
  for (Previous::Identity& identity : record.identities) {
    std::string& digest = identity.marks.people;
    if (digests.contains(digest)) {
      digest = digests[digest];
    } else if (present.contains(digest)) {
      digest = digest_of(digest);
    }
  }
}

}  // namespace

std::string digest_of_dates(std::optional<Seconds> earliest, std::optional<Seconds> latest,
                            std::optional<Seconds> pinned) {
  return digest_of(fmt::format("{}/{}/{}", earliest.value_or(0), latest.value_or(0), pinned.value_or(0)));
}

void mark_people(Instance& instance, TitleFolder fold) {
  for (Meeting& meeting : instance.meetings) {
    const Likeness likeness = likeness_of(instance, meeting, fold);
    meeting.marks.people = digest_of_people(likeness.title, likeness.people);
  }
}

Previous in_present_terms(Previous record, Instance& instance, TitleFolder fold) {
  Matcher matcher(record, instance, fold);
  const std::map<std::size_t, MeetingId> matches = matcher.match();
  for (const auto& [old, id] : matches) {
    if (!instance.meetings[id].held_back.empty()) take_shape_of(record.identities[old], instance.meetings[id]);
  }
  for (const auto& [old, id] : matcher.forerunners()) {
    if (const auto series = handed_on(record, record.identities[old].uid, instance, *instance.meetings[id].series))
      record.inherited[series->id] = *series;
  }
  std::set<std::string> present;
  for (const Meeting& meeting : instance.meetings) present.insert(meeting.id);
  std::map<InviteKey, Invite*> invites;
  for (Invite& invite : record.invites) invites[invite_key(invite)] = &invite;
  std::map<std::size_t, std::string> ids = rename_series(record, instance, matches);
  for (const auto& [old, id] : matches) ids.try_emplace(old, instance.meetings[id].id);
  const auto apart = [&](std::string id, const Invite* invite) {
    if (present.contains(id) && invite != nullptr && !invite->attendees.empty())
      id = fmt::format("{} with {}", invite->title, listed(invite->attendees, 3));
    const std::string stem = id;
    for (int number = 1; present.contains(id); ++number) id = fmt::format("{} (earlier {})", stem, number);
    present.insert(id);
    return id;
  };

  std::map<std::string, std::string> renamed;
  std::set<const Invite*> recognised;
  for (std::size_t old = 0; old < record.identities.size(); ++old) {
    Previous::Identity& identity = record.identities[old];
    Invite* invite = invites[invite_key(identity)];
    const std::string id = ids.contains(old) ? ids[old] : apart(identity.id, invite);
    renamed[std::exchange(identity.id, id)] = id;
    if (invite != nullptr) invite->id = id;
    recognised.insert(invite);
  }
  for (Previous::Entry& entry : record.meetings) entry.id = renamed.contains(entry.id) ? renamed[entry.id] : entry.id;
  for (Invite& invite : record.invites) {
    if (!recognised.contains(&invite) && present.contains(invite.id)) invite.id = apart(invite.id, &invite);
  }
  return record;
}

Previous in_present_terms(Record record, Instance& instance, TitleFolder fold) {
  const std::vector<PersonMarks> roster = mapped(instance.people, PersonMarks::of);
  const NewNames names = new_names_of(record.roster, roster);
  if (!names.empty()) carry_digests_over(record, instance, names, fold);
  return in_present_terms(previous_on(instance.calendar, with_present_names(std::move(record), names)), instance, fold);
}

}  // namespace almanac
