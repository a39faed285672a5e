#include "common/compile/layout/layout.hpp"

#include "common/compile/layout/draft.hpp"
#include "common/compile/layout/relative_dates.hpp"
#include "common/explain/mistake_text.hpp"
#include "common/support/addresses.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

void lay_out_settings(Draft& draft, Seconds now) {
  const Team& team = draft.team;
  Instance& instance = draft.instance;
  Mistakes& mistakes = draft.mistakes;
  instance.plan = {.id = team.id, .name = team.name, .notice = team.notice, .organizer = team.organizer, .now = now};
  instance.plan.follows_edits = team.follows_edits;
  instance.tells_of_problems = team.notify != Notify::never;
  instance.strategy = team.strategy;
  instance.mail_server = team.mail_server;
  if (const auto fault = team.mail_server.empty() ? std::nullopt : fault_in_mail_server(team.mail_server))
    mistakes.add(Wrong::stated, {.key = "mail"}, *fault);
  if (!team.organizer.email.empty() && !is_email(team.organizer.email))
    mistakes.add(Wrong::not_an_email, {.key = "organizer"}, team.organizer.email);
  const bool divides = team.slot_minutes > 0 && 24 * 60 % team.slot_minutes == 0;
  if (!divides) mistakes.add(Wrong::uneven_slot, {.key = "slot"});
  instance.calendar.slots_per_day = divides ? 24 * 60 / team.slot_minutes : 48;
  if (!team.from) mistakes.add(Wrong::missing, {}, "from");
  if (!team.to) mistakes.add(Wrong::missing, {}, "to");
  if (!team.from || !team.to) return;

  const PlanDates dates = PlanDates::of(*team.from, *team.to, team.zone, now);
  const Seconds days = (dates.days.ends - dates.days.begins) / kDay;
  const Seconds most_days = std::min<Seconds>(limits::kPlanDays, limits::kSlots / instance.calendar.slots_per_day - 1);
  if (days < 1 || days > most_days) return mistakes.add(Wrong::dates_out_of_range, {.key = "to"}, most_days - 1);
  draft.dates = dates;
  instance.plan.records_now = dates.needs_the_clock;
  instance.plan.rolls_daily = dates.rolls_daily;
  instance.calendar.days = static_cast<int>((dates.window.ends - dates.window.begins + kDay - 1) / kDay);
}

Slot gap_for(Seconds trip, const Calendar& calendar) {
  const Seconds slot = calendar.duration(1);
  return static_cast<Slot>(std::clamp<Seconds>((trip + slot - 1) / slot, 0, limits::kSlots));
}

void lay_out_trip(Draft& draft, const Team::Trip& trip, const FieldPath& path) {
  const auto location = [&](const char* key, const std::string& name) {
    // A trip to a mistyped place would silently count for nothing.
    if (!draft.locations.contains(folded(name)))
      draft.mistakes.add(Wrong::trip_to_nowhere, path.at(key), name, suggestion(name, draft.instance.locations));
    return draft.location(name);
  };
  const LocationId from = location("from", trip.from);
  const LocationId to = location("to", trip.to);
  const Slot gap = gap_for(trip.time, draft.instance.calendar);
  Travel& travel = draft.instance.travel;
  if (travel.routes().contains(Travel::route(from, to)) && travel.between(from, to) != gap)
    draft.mistakes.add(Wrong::trip_differs, path);
  travel.set(from, to, gap);
}

// A meeting without a location is no place to travel from.
void lay_out_usual_trips(Draft& draft, Seconds time) {
  constexpr std::size_t kMostLocations = 500;
  Instance& instance = draft.instance;
  const std::size_t count = instance.locations.size() - 1;
  if (count < 2 && time > 0) draft.mistakes.add(Wrong::trips_without_locations, {.key = "travel"});
  if (count > kMostLocations)
    return draft.mistakes.add(Wrong::too_many_locations, {.key = "travel"}, kMostLocations, count);
  for (std::size_t from = 1; from <= count; ++from) {
    for (std::size_t to = from + 1; to <= count; ++to) {
      if (!instance.travel.routes().contains({LocationId(from), LocationId(to)}))
        instance.travel.set(LocationId(from), LocationId(to), gap_for(time, instance.calendar));
    }
  }
}

void check_size(Draft& draft) {
  constexpr std::size_t kMostOffers = 100'000'000;
  std::size_t attendances = 0;
  for (const Meeting& meeting : draft.instance.meetings) attendances += meeting.attendees.size();
  const std::size_t slots = draft.instance.calendar.slots();
  if (attendances * slots > kMostOffers)
    draft.mistakes.add(Wrong::too_many_offers, {}, attendances, slots, attendances * slots, kMostOffers);
}

Draft lay_out(const Team& team, const Occasion& occasion) {
  Draft draft{team};
  try {
    lay_out_settings(draft, occasion.now);
    lay_out_owners(draft);
    lay_out_meetings(draft, occasion);
    if (draft.mistakes.count() == 0) lay_out_panels(draft);
    if (draft.mistakes.count() == 0) lay_out_orders(draft, occasion.has_a_past);
    for (std::size_t index = 0; index < team.travel.size(); ++index)
      lay_out_trip(draft, team.travel[index], {"travel", index});
    if (team.usual_trip) lay_out_usual_trips(draft, *team.usual_trip);
    if (!draft.dates) return draft;
    check_size(draft);
    lay_grid(draft, occasion);
  } catch (const Mistakes::Enough&) {  // They are in the draft.
  }
  return draft;
}

std::string lines_for(const std::vector<Mistake>& mistakes) {
  std::vector<std::string> lines;
  for (const Mistake& mistake : mistakes) {
    const std::string path = mistake.path.text();
    if (!mistake.is_only_doubtful()) lines.push_back((path.empty() ? "" : path + ": ") + text_of(mistake));
  }
  return joined(lines, "\n");
}

}  // namespace

LocationId Draft::location(const std::string& place) {
  const auto [entry, added] = locations.try_emplace(folded(place), LocationId(instance.locations.size()));
  if (added) instance.locations.push_back(place);
  return entry->second;
}

// Only the latest groups are searched, so that a team in which nobody is alike costs no more than one pass.
std::vector<std::vector<PersonId>> Draft::people_by_habits() const {
  constexpr std::size_t kSearched = 32;
  std::vector<std::vector<PersonId>> groups;
  for (const PersonId person : habits.ids()) {
    const std::span latest = std::span(groups).last(std::min(kSearched, groups.size()));
    const auto alike =
        std::ranges::find_if(latest, [&](const auto& group) { return habits[group.front()] == habits[person]; });
    (alike == latest.end() ? groups.emplace_back() : *alike).push_back(person);
  }
  return groups;
}

Occasion Occasion::of(Seconds now, const std::optional<Record>& record) {
  Occasion occasion{.now = now, .has_a_past = record.has_value()};
  for (const Invite& invite : record ? std::span(record->invites) : std::span<const Invite>()) {
    if (!invite.cancelled) occasion.earlier_starts.push_back(invite.time.begins);
  }
  if (record) occasion.fixed_dates = record->fixed_dates;
  return occasion;
}

std::vector<Mistake> validate(const Team& team, const Occasion& occasion) {
  return lay_out(team, occasion).mistakes.all();
}

Team with_fixed_dates(Team team, const Occasion& occasion) {
  Draft draft{team};
  lay_out_settings(draft, occasion.now);
  if (!draft.dates) return team;
  const std::vector<OwnDates> dates = fix_relative_dates(draft, occasion);
  for (std::size_t index = 0; index < dates.size(); ++index)
    std::tie(team.meetings[index].earliest, team.meetings[index].latest) =
        std::tie(dates[index].earliest, dates[index].latest);
  return team;
}

InvalidTeam::InvalidTeam(std::vector<Mistake> found) : InputError("{}", lines_for(found)), mistakes(std::move(found)) {}

Instance instance_of(const Team& team, const Occasion& occasion, const Abridgement& abridgement) {
  Draft draft = lay_out(team, occasion);
  if (draft.mistakes.count() > 0) throw InvalidTeam(draft.mistakes.all());
  return with_offers(std::move(draft), abridgement);
}

}  // namespace almanac
