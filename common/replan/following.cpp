#include "common/replan/following.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "common/problem/panels.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/problem/score.hpp"
#include "common/replan/panel_by_panel.hpp"
#include "common/replan/replan.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

// A pass can let in a meeting whose people another must follow in turn.
constexpr int kMostPasses = 6;
constexpr int kMostReplacements = 8;

using Bans = std::set<std::pair<MeetingId, PersonId>>;  // That person is not to be chosen for that meeting.

bool has_those_people(const Problem& seated, const Placements& places) {
  Problem::Meeting copy;
  for (const MeetingId id : seated.meetings.ids()) {
    const Problem::Meeting& meeting = seated.meetings[id];
    if (meeting.with_chosen_of.empty()) continue;
    seat_people(copy = meeting, chosen_elsewhere(seated, id, places));
    if (copy.seats != meeting.seats || copy.attendees != meeting.attendees) return false;
  }
  return true;
}

// Makes the place that a meeting has for now the one that it holds to.
void hold_to(const Placement& place, const Placement& sent, const Problem& problem, Problem::Meeting& meeting) {
  const bool follows = !meeting.with_chosen_of.empty();
  meeting.is_edited = false;
  meeting.was_left_out = follows ? meeting.was_left_out && !place.start : !place.start;
  if (place.standing)
    meeting.previous_standing = Cycle(problem.calendar, meeting.series->repeat).time_at(*place.standing);
  if (!place.start) return;
  if (place.start != sent.start) meeting.moves = Moves::if_needed;
  Bonuses& bonuses = meeting.bonuses;
  if (!follows || !sent.start) bonuses.previous = place.start;
  bonuses.previous_room = meeting.party_of(place.room);
  bonuses.for_staying = std::max(bonuses.for_staying, problem.move);
  bonuses.for_a_place = std::max(bonuses.for_a_place, kMovesWorthAPlace * problem.move);
  meeting.previous_further_rooms = place.further_rooms;
  bonuses.previous_chosen.clear();
  for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
    Attendee& attendee = meeting.attendees[party];
    if (!place.includes(attendee.person)) continue;
    if (attendee.pools != 0 && !follows) bonuses.previous_chosen.push_back(party);
    if (attendee.unwarned_at == place.start && !follows) attendee.unwarned_at.reset();
  }
}

// A meeting with a ban may choose anew. Every other keeps its people.
void fix_choice(MeetingId id, const Placement& place, const Bans& bans, Problem::Meeting& meeting) {
  const auto is_banned = [&](const Attendee& one) { return bans.contains({id, one.person}); };
  const bool chooses_anew = !place.start || std::ranges::any_of(meeting.attendees, [&](const Attendee& one) {
    return is_banned(one) && place.includes(one.person);
  });
  for (Attendee& member : meeting.attendees) {
    if (member.pools != 0 && (is_banned(member) || (!chooses_anew && !place.includes(member.person))))
      member.offers.clear();
  }
}

// Tries ever costlier ways to give each meeting `with_chosen_of` others a place with the right people.
class Follower {
 public:
  Follower(const Problem& problem, const Negotiation& negotiate) : problem_(problem), negotiate_(negotiate) {}

  // The cheapest way that places all comes first.
  Placements follow(const Placements& negotiated) const {
    Placements best =
        has_those_people(problem_, negotiated) ? negotiated : with_the_right_people(negotiated, {}, Reach::free_time);
    best = with_stand_ins(std::move(best));
    if (lacking(best).empty()) return best;
    if (Placements again = booked_again(best); is_better(again, best)) best = std::move(again);
    const bool may_others_make_way =
        std::ranges::any_of(problem_.previous, [](const Placement& sent) { return sent.start.has_value(); });
    return lacking(best).empty() || !may_others_make_way ? best : with_the_right_people(best, {}, Reach::all_steps);
  }

 private:
  Placements with_stand_ins(Placements best) const {
    Placements latest = best;
    Bans bans;
    for (int tries = 0; tries < kMostReplacements; ++tries) {
      const std::size_t before = bans.size();
      bans.merge(hindrances(latest));
      if (bans.size() == before) break;
      latest = with_the_right_people(latest, bans, Reach::free_time);
      if (is_better(latest, best)) best = latest;
    }
    return best;
  }

  // Whether the places are worth more, whatever their times.
  bool is_better(const Placements& these, const Placements& those) const {
    Utility gain = 0;
    for (const MeetingId id : these.ids()) {
      if (those[id].start && !these[id].start && was_sent(id)) return false;
      gain += (1 + problem_.meetings[id].bonuses.for_a_place) * ((these[id].start ? 1 : 0) - (those[id].start ? 1 : 0));
    }
    return gain > 0;
  }

  // One person who keeps a meeting from its place by having no time for it at all, with the meetings that chose them.
  // It is one at a time, since leaving those may give them time for others.
  Bans hindrances(const Placements& places) const {
    const Bookings bookings = Bookings::of(problem_, places);
    Bans bans;
    for (const MeetingId id : lacking(places)) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      for (const PersonId person : chosen_elsewhere(problem_, id, places)) {
        const Attendee& attendee = *std::ranges::find(meeting.attendees, person, &Attendee::person);
        // Other meetings could move, but that would not help against a limit within the same dates.
        const auto is_free = [&](const Offer& offer) {
          const Obstacles obstacles = bookings.agendas().obstacles(id, attendee, offer.start);
          return !obstacles.closed() &&
                 !is_in(Obstacles::Clash::Kind::full_day, obstacles.clashes, &Obstacles::Clash::kind) &&
                 !is_in(Obstacles::Clash::Kind::full_week, obstacles.clashes, &Obstacles::Clash::kind);
        };
        const auto has_them = [&](MeetingId source) {
          return problem_.meetings[source].with_chosen_of.empty() &&
                 is_in(person, members_of(problem_.meetings[source])) && places[source].includes(person);
        };
        if (std::ranges::any_of(attendee.offers, is_free)) continue;
        for (const MeetingId source : meeting.with_chosen_of.meetings) {
          if (has_them(source)) bans.emplace(source, person);
        }
        if (!bans.empty()) return bans;
      }
    }
    return bans;
  }

  bool was_sent(MeetingId id) const { return problem_.previous_start(id).has_value(); }

  // The meetings that follow a choice and lack a place, unless they did so before.
  Meetings lacking(const Placements& places) const {
    Meetings found;
    for (const MeetingId id : places.ids()) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      if (!meeting.with_chosen_of.empty() && !places[id].start && places[id].is_due && !meeting.was_left_out)
        found.insert(id);
    }
    return found;
  }

  Problem replan_of(const Placements& places, const Bans& bans) const {
    Problem next = problem_;
    next.previous = places;
    next.has_incumbents = true;
    next.opens_all = next.tidies = false;
    seat_the_chosen(next, places);
    for (const MeetingId id : places.ids()) {
      hold_to(places[id], problem_.previous.empty() ? Placement() : problem_.previous[id], problem_, next.meetings[id]);
      for (const MeetingId source : problem_.meetings[id].with_chosen_of.meetings) {
        if (problem_.meetings[source].with_chosen_of.empty())
          fix_choice(source, places[source], bans, next.meetings[source]);
      }
    }
    return next;
  }

  // Panel by panel, and then together again for everyone's wishes, from those places.
  Placements booked_again(const Placements& places) const {
    Rebooking again = booked_panel_by_panel(problem_, places, lacking(places), negotiate_);
    if (again.places == places) return places;
    Placements booked = with_the_right_people(again.places, {}, Reach::free_time);
    Meetings& open = again.open;
    std::erase_if(open,
                  [&](MeetingId id) { return !booked[id].start || problem_.meetings[id].series || was_sent(id); });
    if (open.empty() || !is_better(booked, places)) return booked;
    const Problem next = replan_of(booked, {});
    WorkingSchedule work(next, negotiate_);
    work.bookings = Bookings::of(next, booked);
    const std::optional<Proposal> proposal =
        work.propose(open, work.bookings, {}, [](MeetingId /*id*/, Problem::Meeting& meeting) {
          meeting.bonuses.for_staying = meeting.bonuses.for_nearness = 0;
        });
    const Bookings better = proposal ? merged(work.bookings, {proposal->places}) : work.bookings;
    if (!losers(booked, better).empty() ||
        score_of(next, better.placements()).total() <= score_of(next, booked).total())
      return booked;
    for (const MeetingId id : open) booked[id] = better[id];
    return with_the_right_people(booked, {}, Reach::free_time);
  }

  // The last passes only take wrong places away, so they come to an end.
  Placements with_the_right_people(Placements places, const Bans& bans, Reach reach) const {
    const Negotiation no_time_left = [](const Subproblem& /*part*/) { return std::nullopt; };
    for (int pass = 0;; ++pass) {
      const Problem next = replan_of(places, bans);
      places = replan(next, pass < kMostPasses ? negotiate_ : no_time_left, reach);
      if (has_those_people(next, places)) return places;
    }
  }

  const Problem& problem_;
  const Negotiation& negotiate_;
};

}  // namespace

std::optional<Placements> follow_the_chosen(const Problem& problem, const Placements& negotiated,
                                            const Negotiation& negotiate) {
  Placements places = Follower(problem, negotiate).follow(negotiated);
  return places == negotiated ? std::nullopt : std::optional(std::move(places));
}

}  // namespace almanac
