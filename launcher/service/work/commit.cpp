#include "launcher/service/work/commit.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/work/history.hpp"
#include "launcher/store/sqlite/outbox.hpp"

namespace almanac::service {
namespace {

const std::vector<Invite>& invites_in(const std::shared_ptr<const Dossier>& dossier) {
  static const std::vector<Invite> none;
  return dossier ? dossier->part.invites : none;
}

// By name: the times that they have in one dossier, and do not have in the other.
using Gains = std::multimap<std::string, Interval>;

void add_gains(const std::shared_ptr<const Dossier>& before, const std::shared_ptr<const Dossier>& after,
               Gains& gains) {
  for (const Invite* invite : standing_invites(invites_in(after))) {
    const auto old = std::ranges::find(invites_in(before), invite->id, &Invite::id);
    const bool stays =
        old != invites_in(before).end() && !old->cancelled && old->time == invite->time && old->place == invite->place;
    for (const std::string& name : invite->attendees) {
      if (!stays || !is_in(name, old->attendees)) gains.emplace(name, invite->time);
    }
  }
}

bool have_other_bookings(const std::shared_ptr<const Dossier>& one, const std::shared_ptr<const Dossier>& other) {
  Gains differences;
  add_gains(one, other, differences);
  add_gains(other, one, differences);
  return !differences.empty();
}

// Travel, buffers and a day's limits reach through a day, and `max_per_week` through a week.
Seconds reach_of_rules(const Staff& staff, const std::string& name) {
  const Entity* person = staff.named(EntityKind::person, name);
  return person != nullptr && staff.person(*person).days.value_or(staff.team.days).max_per_week ? 7 * kDay : kDay;
}

// A meeting that another run has planned since keeps what that run gave it.
bool is_overtaken(const std::string& id, const Snapshot& base, const Snapshot& present) {
  const MeetingCase* was = base.meeting(id);
  const MeetingCase* is = present.meeting(id);
  return is != nullptr && (was == nullptr || was->outcome != is->outcome);
}

// The UIDs that the run has decided, with their dossiers. One that it has forgotten is null.
DividedRecord::Dossiers decided_by(const RunResult& result, const Snapshot& base) {
  DividedRecord::Dossiers decided;
  for (const auto& [uid, old] : base.record.dossiers()) {
    if (!result.is_of_a_part || result.outcomes.contains(old->meeting)) decided[uid];
  }
  for (const auto& [uid, dossier] : result.record.dossiers()) {
    if (!result.is_of_a_part || decided.contains(uid) || result.outcomes.contains(dossier->meeting))
      decided[uid] = dossier;
  }
  return decided;
}

// Invitations describe their time zones. A part's letterhead knows only the zones and years of its own meetings, so it
// is merged into the whole's.
void add_time_zones(const Letterhead& of_the_part, DividedRecord& record) {
  const Letterhead& known = *record.head->letterhead;
  const bool reaches_further = of_the_part.clock_changes.front().at < known.clock_changes.front().at;
  const auto is_known = [&](const auto& zone) { return known.other_zones.contains(zone.first); };
  if (!reaches_further && std::ranges::all_of(of_the_part.other_zones, is_known)) return;
  Record head = *record.head;
  if (reaches_further) head.letterhead->clock_changes = of_the_part.clock_changes;
  head.letterhead->other_zones.insert(of_the_part.other_zones.begin(), of_the_part.other_zones.end());
  record.head = std::make_shared<const Record>(std::move(head));
}

template <class Value>
void replace_if_different(std::shared_ptr<const Value>& kept, const std::shared_ptr<const Value>& next) {
  if (!kept || *kept != *next) kept = next;
}

}  // namespace

bool can_still_be_committed(const RunResult& result, const Snapshot& base, const Snapshot& present) {
  Gains by_others;
  for_each_difference(base.record.dossiers(), present.record.dossiers(),
                      [&](const std::string& uid, const auto*, const auto*) {
                        add_gains(base.record.dossier(uid), present.record.dossier(uid), by_others);
                      });
  Gains own;
  for (const auto& [uid, dossier] : decided_by(result, base)) {
    const std::shared_ptr<const Dossier> old = base.record.dossier(uid);
    const bool was_planned_since =
        present.record.dossier(uid) != old || is_overtaken(dossier && !dossier->meeting.empty() ? dossier->meeting
                                                           : old                                ? old->meeting
                                                                                                : "",
                                                           base, present);
    if (was_planned_since && have_other_bookings(old, dossier)) return false;
    add_gains(old, dossier, own);
  }
  return std::ranges::none_of(by_others, [&](const auto& other) {
    const Seconds reach = reach_of_rules(*present.staff, other.first);
    const auto [first, end] = own.equal_range(other.first);
    return std::any_of(first, end, [&](const auto& mine) {
      return mine.second.begins < other.second.ends + reach && other.second.begins < mine.second.ends + reach;
    });
  });
}

void commit_run(Amendment& change, const RunResult& result, const Snapshot& base) {
  const Snapshot present = change.next;
  DividedRecord& record = change.next.record;
  bool has_changed = false;
  for (auto [uid, dossier] : decided_by(result, base)) {
    const std::shared_ptr<const Dossier> old = base.record.dossier(uid);
    if (dossier && old && dossier->meeting.empty()) {
      Dossier named = *dossier;
      named.meeting = old->meeting;  // A run knows only the meetings that are still asked for.
      dossier = std::make_shared<const Dossier>(std::move(named));
    }
    const std::string& id = (dossier ? dossier : old)->meeting;
    if (record.dossier(uid) != old || is_overtaken(id, base, present) || (dossier && old && *dossier == *old)) continue;
    if (dossier && !id.empty()) log_history(change, id, invites_in(old), dossier->part.invites);
    record.set(uid, dossier);
    has_changed = true;
  }
  for (const auto& [id, outcome] : result.outcomes) {
    if (present.meeting(id) == nullptr || is_overtaken(id, base, present)) continue;
    // A new pointer also tells a longer run that this one has planned the meeting.
    if (result.is_of_a_part || outcome != *present.meeting(id)->outcome)
      change.next.meetings[id].outcome = std::make_shared<const Outcome>(outcome);
  }
  if (result.is_of_a_part) {
    add_time_zones(*result.record.head->letterhead, record);
  } else {
    replace_if_different(record.head, result.record.head);
    replace_if_different(record.deliveries, result.record.deliveries);
    if (present.record.head != base.record.head) add_time_zones(*present.record.head->letterhead, record);
  }
  if (has_changed) record.revision = std::max(record.revision, result.record.revision);
  record.now = result.record.now;
  for (const Note& reply : result.replies) owe_note(change.sql, reply);
}

}  // namespace almanac::service
