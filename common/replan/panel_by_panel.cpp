#include "common/replan/panel_by_panel.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include <tuple>
#include "common/problem/panels.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/replan/neighbourhood.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

constexpr std::size_t kWaysForAPanel = 4;
constexpr std::size_t kMostBookings = 4000;  // In all tries together,
constexpr std::size_t kFewestMeetings = 30;  // with each try counting as at least so many meetings.

bool may_be_booked_again(const Problem& problem, MeetingId id) {
  return !problem.previous_start(id) && !problem.meetings[id].series && !problem.meetings[id].begun;
}

// The meetings whose choice it follows, and all that must come before it or before those.
Meetings leading_up_to(MeetingId last, const Problem& problem, const Orders& orders) {
  Meetings found;
  for (std::vector next{last}; !next.empty();) {
    const MeetingId id = next.back();
    next.pop_back();
    std::vector<MeetingId> earlier = problem.meetings[id].with_chosen_of.meetings;
    for (const OrderId order : orders.of(id)) earlier.push_back(problem.orders[order].earlier);
    for (const MeetingId one : earlier) {
      if (one != id && one != last && may_be_booked_again(problem, one) && found.insert(one).second)
        next.push_back(one);
    }
  }
  return found;
}

// The last meeting of each panel, the most urgent first.
std::vector<MeetingId> panels_around(const Meetings& lacking, const Problem& problem, const Placements& places,
                                     const Orders& orders) {
  std::set<PersonId> people;
  for (const MeetingId id : lacking) {
    for (const PersonId member : members_of(problem.meetings[id])) people.insert(member);
  }
  std::vector<std::tuple<int, Slot, Slot, MeetingId>> panels;
  std::size_t meetings = 0;
  for (const MeetingId id : places.ids()) {
    const Problem::Meeting& meeting = problem.meetings[id];
    if (meeting.with_chosen_of.empty() || !may_be_booked_again(problem, id) || meetings > kMostRivalsInAll ||
        std::ranges::none_of(members_of(meeting), [&](PersonId member) { return people.contains(member); }))
      continue;
    Slot deadline = problem.calendar.slots();
    Slot latest = 0;
    for (const MeetingId earlier : leading_up_to(id, problem, orders)) {
      const std::vector<Candidate> candidates = candidates_of(problem, problem.meetings[earlier]);
      if (!candidates.empty()) deadline = std::min(deadline, candidates.back().start);
      latest = std::max(latest, places[earlier].start.value_or(problem.calendar.slots()));
      ++meetings;
    }
    panels.emplace_back(-meeting.rank, deadline, latest, id);
  }
  std::ranges::sort(panels);
  return mapped(panels, [](const auto& panel) { return std::get<MeetingId>(panel); });
}

// In place of people's preferences: the sooner the better. Chance tells the members of a pool apart, by less than a
// slot.
void hurry(Problem::Meeting& meeting, Random& random) {
  SlotRange starts{INT32_MAX, 0};
  for (const Attendee& attendee : meeting.attendees) {
    if (!attendee.offers.empty())
      starts = {std::min(starts.first, attendee.offers.front().start),
                std::max(starts.end, attendee.offers.back().start + 1)};
  }
  for (Attendee& attendee : meeting.attendees) {
    const double luck = random.unit() / 2;
    for (Offer& offer : attendee.offers)
      offer.value = offer.value > 0 ? to_preference((starts.end - offer.start - luck) / starts.size()) : 0;
  }
}

// So that another seed of the run gives other tries.
std::uint64_t seed_from(const Placements& places) {
  std::string starts;
  for (const Placement& place : places) starts += std::to_string(place.start.value_or(-1)) + ' ';
  return derive_seed(0, "panels", starts);
}

class PanelBooker {
 public:
  PanelBooker(Problem problem, const Placements& places, const Meetings& lacking, const Negotiation& negotiate)
      : problem_(std::move(problem)),
        orders_(problem_),
        work_(problem_, negotiate),
        rest_(problem_),
        panels_(panels_around(lacking, problem_, places, orders_)),
        random_(seed_from(places)) {
    seat_the_chosen(problem_, places);
    for (Problem::Person& person : problem_.people)
      person.days.comfort = {.visit = person.days.comfort.visit, .chosen = person.days.comfort.chosen};
    for (const MeetingId last : panels_) {
      open.insert(last);
      open.merge(leading_up_to(last, problem_, orders_));
    }
    rest_ = Bookings::of(problem_, places);
    for (const MeetingId id : open) rest_.remove(id);
    rest_.remove_lone_followers();
  }

  // Each panel is booked several times over, and keeps the way in which it ends soonest, and of those the one with the
  // least waiting.
  Placements try_once() {
    work_.bookings = rest_;
    for (const MeetingId last : panels_) {
      const Bookings before = work_.bookings;
      std::optional<Bookings> best;
      const auto end_of = [&](const Bookings& bookings) {
        std::int64_t sum = 0;
        for (const MeetingId id : leading_up_to(last, problem_, orders_)) sum += bookings[id].start.value_or(0);
        return std::pair(bookings[last].start.value_or(INT32_MAX), -sum);
      };
      for (std::size_t way = 0; way < kWaysForAPanel; ++way) {
        work_.bookings = before;
        book_panel(last);
        if (!best || end_of(work_.bookings) < end_of(*best)) best = work_.bookings;
      }
      work_.bookings = *best;
      seat_people(problem_.meetings[last], chosen_elsewhere(problem_, last, work_.bookings.placements()));
    }
    return work_.bookings.placements();
  }

  bool is_time_up() const { return work_.is_time_up(); }

  Meetings open;

 private:
  // It draws anew who is chosen among equals, and which meeting comes first.
  void book_panel(MeetingId last) {
    const Meetings leading = leading_up_to(last, problem_, orders_);
    std::vector earlier(leading.begin(), leading.end());
    std::erase_if(earlier, [&](MeetingId id) {
      return work_.bookings[id].start || !problem_.meetings[id].with_chosen_of.empty();
    });
    random_.shuffle(earlier);
    const auto may_begin = [&](MeetingId id) { return !orders_.awaited_by(id, work_.bookings.placements()); };
    for (auto next = earlier.begin(); (next = std::ranges::find_if(earlier, may_begin)) != earlier.end();
         earlier.erase(next))
      book_early(*next);
    seat_people(problem_.meetings[last], chosen_elsewhere(problem_, last, work_.bookings.placements()));
    book_early(last);
  }

  // One meeting alone takes a few rounds, and is sure to get its earliest start.
  void book_early(MeetingId id) {
    const std::optional<Proposal> proposal = work_.propose(
        {id}, work_.bookings, {}, [&](MeetingId /*id*/, Problem::Meeting& meeting) { hurry(meeting, random_); });
    if (proposal) work_.bookings = merged(work_.bookings, *proposal);
  }

  Problem problem_;
  Orders orders_;
  WorkingSchedule work_;
  Bookings rest_;  // All but the `open` meetings.
  std::vector<MeetingId> panels_;
  Random random_;
};

}  // namespace

Rebooking booked_panel_by_panel(Problem problem, const Placements& places, const Meetings& lacking,
                                const Negotiation& negotiate) {
  PanelBooker booker(std::move(problem), places, lacking, negotiate);
  Rebooking best{places, booker.open};
  const auto count_placed = [&](const Placements& some) {
    return std::ranges::count_if(booker.open, [&](MeetingId id) { return some[id].start.has_value(); });
  };
  const std::size_t tries = kMostBookings / kWaysForAPanel / std::max(kFewestMeetings, booker.open.size());
  for (std::size_t tried = 0;
       tried < tries && count_placed(best.places) < std::ssize(booker.open) && !booker.is_time_up(); ++tried) {
    Placements booked = booker.try_once();
    if (count_placed(booked) > count_placed(best.places)) best.places = std::move(booked);
  }
  for (const MeetingId id : places.ids())
    std::tie(best.places[id].standing, best.places[id].is_due) = std::pair(places[id].standing, places[id].is_due);
  return best;
}

}  // namespace almanac
