#include "common/replan/following.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "common/problem/panels.hpp"
#include "common/problem/rules/pools.hpp"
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

class Follower {
 public:
  Follower(const Problem& problem, const Negotiation& negotiate) : problem_(problem), negotiate_(negotiate) {}

  Placements settled(Placements places, const Bans& bans) const {
    for (int pass = 0; pass < kMostPasses; ++pass) {
      const Problem next = replan_of(places, bans);
      places = replan(next, negotiate_);
      if (has_those_people(next, places)) return places;
    }
    return without_the_wrong_people(std::move(places));
  }

  // One person who keeps a meeting from its place by having no time for it at all, with the meetings that chose them.
  // It is one at a time, since leaving those may give them time for others.
  Bans hindrances(const Placements& places) const {
    const Bookings bookings = Bookings::of(problem_, places);
    Bans bans;
    for (const MeetingId id : places.ids()) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      if (places[id].start || !places[id].is_due || meeting.was_left_out || bookings.orders().awaited_by(id, places))
        continue;
      for (const PersonId person : chosen_elsewhere(problem_, id, places)) {
        const Attendee& attendee = *std::ranges::find(meeting.attendees, person, &Attendee::person);
        const auto is_free = [&](const Offer& offer) {
          return bookings.can_come(id, attendee, offer.start) &&
                 bookings.orders().broken_by(id, offer.start, places).empty();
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

 private:
  Problem replan_of(const Placements& places, const Bans& bans) const {
    Problem next = problem_;
    seat_the_chosen(next, places);
    for (const MeetingId id : places.ids()) {
      hold_to(places[id], problem_.previous.empty() ? Placement() : problem_.previous[id], problem_, next.meetings[id]);
      for (const MeetingId source : problem_.meetings[id].with_chosen_of.meetings) {
        if (problem_.meetings[source].with_chosen_of.empty())
          fix_choice(source, places[source], bans, next.meetings[source]);
      }
    }
    next.previous = places;
    next.has_incumbents = true;
    next.opens_all = next.tidies = false;
    return next;
  }

  Placements without_the_wrong_people(Placements places) const {
    const Negotiation no_time_left = [](const Subproblem& /*part*/) { return std::nullopt; };
    for (;;) {
      const Problem next = replan_of(places, {});
      places = replan(next, no_time_left);
      if (has_those_people(next, places)) return places;
    }
  }

  const Problem& problem_;
  const Negotiation& negotiate_;
};

}  // namespace

std::optional<Placements> follow_the_chosen(const Problem& problem, const Placements& negotiated,
                                            const Negotiation& negotiate) {
  const Follower follower(problem, negotiate);
  const bool is_right = has_those_people(problem, negotiated);
  Placements best = is_right ? negotiated : follower.settled(negotiated, {});
  Placements latest = best;
  Bans bans;
  for (int tries = 0; tries < kMostReplacements; ++tries) {
    const std::size_t before = bans.size();
    bans.merge(follower.hindrances(latest));
    if (bans.size() == before) break;
    latest = follower.settled(latest, bans);
    const Bookings after = Bookings::of(problem, latest);
    if (losers(best, after).empty() && !losers(latest, Bookings::of(problem, best)).empty()) best = latest;
  }
  return is_right && best == negotiated ? std::nullopt : std::optional(std::move(best));
}

}  // namespace almanac
