#include "common/formats/ledgers/copy.hpp"

#include <tuple>

#include "common/formats/invitations/ics_series.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/record/volumes.hpp"
#include "common/support/lists.hpp"
#include "common/time/intervals.hpp"

namespace almanac {
namespace {

Seconds length_of(const Invite& invite) { return invite.time.ends - invite.time.begins; }

auto contents_of(const Invite& invite) {
  return std::tuple(length_of(invite), invite.title, invite.place, invite.notes, invite.link);
}

Invite bare(const Invite& invite) {
  return {.uid = invite.uid,
          .cancelled = invite.cancelled,
          .title = invite.title,
          .place = invite.place,
          .time = invite.time,
          .notes = invite.notes,
          .link = invite.link,
          .series = invite.series,
          .volume = invite.volume};
}

// The occurrence that the rule gives.
Invite usual_in(const Copy& copy, Day period, const IcsZone& clock) {
  Invite invite = copy.usual;
  invite.sequence = 0;
  invite.series->period = period;
  invite.time.begins = clock.utc(copy.standing_in(period));
  invite.time.ends = invite.time.begins + length_of(copy.usual);
  return invite;
}

Day next_period(const Repeat& repeat, Day day) {
  while (!repeat.period_of(day)) ++day;
  return *repeat.period_of(day);
}

// Lengthens the rule as far as the series is sure to go on.
void run_ahead(Copy& copy, const Parcel& parcel, Seconds runs_until, const IcsZone& clock) {
  const Repeat& repeat = copy.usual.series->repeat;
  const Day end = end_of_step(parcel.volume.first, parcel.volume.last_held);
  for (Day period = copy.last; period < end && usual_in(copy, period, clock).time.ends <= runs_until;
       period = next_period(repeat, repeat.end_of(period)))
    copy.last = period;
}

}  // namespace

bool have_same_text(const Invite& a, const Invite& b) { return contents_of(a) == contents_of(b); }

Copy Copy::of(const Parcel& parcel, const Letterhead& letterhead, Seconds now, const OpenSeries* open) {
  Copy copy{.usual = bare(parcel.invites.back()), .organizer = letterhead.organizer.email, .zone = letterhead.zone};
  std::map<Day, Invite> held;
  std::vector<Invite> to_come;
  for (const Invite& invite : parcel.invites) {
    if (!invite.cancelled) held[invite_key(invite).second] = invite;
    if (!invite.cancelled && invite.time.ends > now) to_come.push_back(invite);
  }
  if (!copy.usual.series) return copy;
  if (to_come.empty()) to_come = {held.empty() ? parcel.invites.front() : held.rbegin()->second};

  const IcsZone clock = IcsZone::of(latest_of(to_come), letterhead);
  if (!latest_of(to_come).series->repeat.zone.empty()) copy.zone = clock.name();
  Recurrence rule = latest_rule(to_come, clock);
  copy.usual = bare(commonest(to_come, contents_of));
  rule.period = next_period(rule.repeat, held.empty() ? invite_key(copy.usual).second : held.begin()->first);
  copy.usual.series = rule;
  copy.usual = usual_in(copy, *rule.period, clock);
  copy.last = next_period(rule.repeat, held.empty() ? *rule.period : held.rbegin()->first);
  if (held.empty()) return copy;
  const bool runs_ahead = open != nullptr && to_come.back().series->standing && parcel.volume.is_newest &&
                          held.contains(parcel.volume.last_held);
  if (runs_ahead) run_ahead(copy, parcel, open->until, clock);

  for (const Day period : copy.periods_of_rule()) {
    const Invite usual = usual_in(copy, period, clock);
    if (const auto occurrence = held.extract(period)) {
      if (occurrence.mapped().time != usual.time || !have_same_text(occurrence.mapped(), usual))
        copy.exceptions[period] = bare(occurrence.mapped());
    } else if (!runs_ahead || period <= parcel.volume.last_held ||
               (usual.time.ends <= letterhead.ends && !open->is_held_back) || contains(open->days_off, usual.time)) {
      copy.exceptions[period] = {.uid = usual.uid, .cancelled = true, .series = usual.series};
    }
  }
  for (const auto& [period, occurrence] : held)
    copy.exceptions[period] = bare(occurrence);  // On days that it has given up.
  return copy;
}

Seconds Copy::standing_in(Day period) const {
  Recurrence rule = *usual.series;
  rule.period = period;
  return rule.standing_wall_clock();
}

std::vector<Day> Copy::periods_of_rule() const {
  const Repeat& repeat = usual.series->repeat;
  std::vector<Day> periods;
  for (Day period = *usual.series->period; period <= last; period = next_period(repeat, repeat.end_of(period)))
    periods.push_back(period);
  return periods;
}

std::map<Day, Invite> Copy::occurrences(const IcsZone& clock) const {
  if (is_cancelled()) return {};
  if (!usual.series) return {{0, usual}};
  std::map<Day, Invite> all = exceptions;
  for (const Day period : periods_of_rule()) all.try_emplace(period, usual_in(*this, period, clock));
  std::erase_if(all, [](const auto& entry) { return entry.second.cancelled; });
  return all;
}

Copy Copy::read(const JsonField& object) {
  Copy copy{.usual = read_invite(object.get("usual")),
            .organizer = object.get("organizer").string(),
            .zone = object.get("zone").string()};
  if (!copy.usual.series) return copy;
  if (!copy.usual.series->standing) object.get("usual").fail("a series needs its \"standing\" here.");
  copy.last = read_day(object.get("last"));
  for (const Invite& exception : read_invites(object.get("exceptions")))
    copy.exceptions[invite_key(exception).second] = exception;
  return copy;
}

void Copy::write(JsonWriter& json) const {
  write_invite(json.begin_object().field("organizer", organizer).field("zone", zone).key("usual"), usual);
  if (usual.series) {
    json.field("last", date_text(last * kDay)).key("exceptions");
    json.list(exceptions, [&](const auto& exception) { write_invite(json, exception.second); });
  }
  json.end_object();
}

}  // namespace almanac
