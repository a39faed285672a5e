#include "launcher/inspect/explain/alternatives.hpp"

#include <algorithm>
#include <set>

#include "common/problem/rules/rules_of.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

// The remedy that moves the rivals whose bit is set in `moving`, and does without the people whom the other rivals
// need.
Remedy remedy_by_moving(const Alternative& alternative, const std::vector<MeetingId>& must_move, std::uint64_t moving) {
  std::set<MeetingId> moved(must_move.begin(), must_move.end());
  std::set<PersonId> dropped(alternative.busy.begin(), alternative.busy.end());
  for (const auto* people : {&alternative.not_offering, &alternative.too_near, &alternative.day_too_full})
    dropped.insert(people->begin(), people->end());
  for (std::size_t i = 0; i < alternative.rivals.size(); ++i) {
    const Rival& rival = alternative.rivals[i];
    if ((moving >> std::min<std::size_t>(i, 63) & 1U) != 0) moved.insert(rival.meeting);
    if (!moved.contains(rival.meeting)) dropped.insert(rival.people.begin(), rival.people.end());
  }
  return {.without = {dropped.begin(), dropped.end()}, .moving = {moved.begin(), moved.end()}};
}

// How many slots the start is from the nearest that they offer, summed over the required attendees.
Slot distance_from_offers(const Meeting& meeting, Slot start) {
  Slot sum = 0;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional || attendee.offers.empty()) continue;
    const auto next = std::ranges::lower_bound(attendee.offers, start, {}, &Offer::start);
    const Slot after = next == attendee.offers.end() ? limits::kSlots : next->start - start;
    sum = std::min(limits::kSlots,
                   sum + (next == attendee.offers.begin() ? after : std::min(after, start - (next - 1)->start)));
  }
  return sum;
}

}  // namespace

Utility Alternatives::worth_now(MeetingId id) const {
  Utility worth = 0;
  for (const Attendee& attendee : instance_.meetings[id].attendees) {
    if (placements_[id].includes(attendee.person)) worth += value_at(attendee.offers, *placements_[id].start);
  }
  return worth;
}

// Required attendees count with the preference that they stated, the others only if they could come.
Attendance Alternatives::attendance_at(MeetingId id, Slot start) const {
  const Meeting& meeting = instance_.meetings[id];
  Attendance attendance;
  std::vector<Applicant> members;
  std::vector<Applicant> guests;
  for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
    const Attendee& attendee = meeting.attendees[party];
    const Preference value = value_at(attendee.offers, start);
    if (!attendee.optional) {
      attendance.people.push_back(attendee.person);
      attendance.worth += value;
    } else if (value > 0 && agendas_.obstacles(id, attendee, start).none()) {
      // Of those who like it alike, one who comes now goes first.
      const Utility merit = 2 * Utility{value} + (placements_[id].includes(attendee.person) ? 1 : 0);
      (attendee.pools != 0 ? members : guests).push_back({merit, party, attendee.pools});
    }
  }
  fill_pools(meeting.seats, members);
  std::ranges::stable_sort(guests, std::greater{}, &Applicant::merit);
  if (!guests.empty() && !meeting.rooms.empty()) {
    const RoomId largest = std::ranges::max(meeting.rooms, {}, [&](RoomId room) {
      return std::pair(agendas_.obstacles(id, room, start, meeting.headcount()).none(),
                       places_in(instance_, meeting, room));
    });
    guests.resize(std::clamp<std::ptrdiff_t>(places_in(instance_, meeting, largest) - meeting.headcount(), 0,
                                             std::ssize(guests)));
  }
  for (const auto* comers : {&members, &guests}) {
    for (const Applicant& one : *comers) {
      attendance.people.push_back(meeting.attendees[one.party].person);
      attendance.worth += one.merit / 2;
    }
  }
  return attendance;
}

std::map<Slot, Utility> Alternatives::worth_by_start(MeetingId id) const {
  const Meeting& meeting = instance_.meetings[id];
  std::map<Slot, Utility> worth;
  for (const Attendee& attendee : meeting.attendees) {
    for (const Offer& offer : attendee.offers) {
      if (instance_.calendar.holds(offer.start, meeting.length)) worth[offer.start] += offer.value;
    }
  }
  if (meeting.required() == std::ssize(meeting.attendees)) return worth;
  for (auto& [start, value] : worth) value = attendance_at(id, start).worth;
  return worth;
}

Utility Alternatives::most_worth(MeetingId id) const {
  Utility most = worth_now(id);
  for (const auto& [start, value] : worth_by_start(id)) most = std::max(most, value);
  return most;
}

bool Alternatives::has_further_rooms(MeetingId id, Slot start) const {
  return std::ranges::all_of(instance_.meetings[id].further_rooms, [&](const std::vector<RoomId>& rooms) {
    return std::ranges::any_of(rooms, [&](RoomId room) { return agendas_.obstacles(id, room, start, 0).none(); });
  });
}

bool Alternatives::is_free(MeetingId id, Slot start) const {
  const Meeting& meeting = instance_.meetings[id];
  const auto can_come = [&](const Attendee& attendee) { return agendas_.obstacles(id, attendee, start).none(); };
  const auto can_take_it = [&](RoomId room) { return agendas_.obstacles(id, room, start, meeting.headcount()).none(); };
  return std::ranges::all_of(meeting.attendees, [&](const Attendee& one) { return one.optional || can_come(one); }) &&
         can_fill_pools(meeting, can_come) &&
         (meeting.rooms.empty() || std::ranges::any_of(meeting.rooms, can_take_it)) && has_further_rooms(id, start) &&
         orders_.broken_by(id, start, placements_).empty();
}

std::vector<Alternative> Alternatives::better_starts(MeetingId id) const {
  const Meeting& meeting = instance_.meetings[id];
  const std::map<Slot, Utility> worth = worth_by_start(id);
  const Utility now = worth_now(id);
  std::vector<Alternative> better;
  for (const auto& [start, value] : worth) {
    if (value > now && start >= earliest_[id] && start != placements_[id].start &&
        meeting.pinned.value_or(start) == start)
      better.push_back({start, value});
  }
  std::ranges::stable_sort(better, std::greater{}, &Alternative::worth);
  // A start that keeps its orders is the more likely one to be of use.
  std::stable_partition(better.begin(), better.end(), [&](const Alternative& other) {
    return orders_.broken_by(id, other.start, placements_).empty();
  });
  if (placements_[id].start) return better;
  std::map<Slot, Slot> misses;
  for (const Alternative& alternative : better)
    misses[alternative.start] = distance_from_offers(meeting, alternative.start);
  std::ranges::stable_sort(better, {}, [&](const Alternative& alternative) { return misses[alternative.start]; });
  return better;
}

void Alternatives::examine(MeetingId id, Alternative& alternative) const {
  const Meeting& meeting = instance_.meetings[id];
  const Span span = meeting.span_at(alternative.start);
  std::map<std::pair<MeetingId, Obstacles::Clash::Kind>, Rival> rivals;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) continue;
    const Obstacles obstacles = agendas_.obstacles(id, attendee, span.start);
    if (obstacles.not_offered || obstacles.busy)
      (obstacles.not_offered ? alternative.not_offering : alternative.busy).push_back(attendee.person);
    // How full the day of a busy person would be depends on what became of their own event.
    if (!obstacles.not_offered && (obstacles.too_near || (obstacles.day_too_full && !obstacles.busy)))
      (obstacles.too_near ? alternative.too_near : alternative.day_too_full).push_back(attendee.person);
    for (const Obstacles::Clash& clash : obstacles.clashes) {
      if (obstacles.busy && clash.is_by_a_limit()) continue;
      const MeetingId rival(clash.meeting);
      rivals.try_emplace({rival, clash.kind}, Rival{rival, {}, clash.kind})
          .first->second.people.push_back(attendee.person);
    }
  }
  for (auto& entry : rivals) alternative.rivals.push_back(std::move(entry.second));
  alternative.lacks_members = !can_fill_pools(
      meeting, [&](const Attendee& member) { return agendas_.obstacles(id, member, span.start).none(); });
  alternative.broken_orders = orders_.broken_by(id, span.start, placements_);
  find_remedy(id, alternative);
}

void Alternatives::find_remedy(MeetingId id, Alternative& alternative) const {
  const Meeting& meeting = instance_.meetings[id];
  if (meeting.rooms.empty()) alternative.remedy = smallest_remedy(id, alternative, std::nullopt);
  alternative.lacks_room = !meeting.rooms.empty();
  if (!has_further_rooms(id, alternative.start)) return;
  const auto people = meeting.rooms.empty() ? 0 : std::ssize(attendance_at(id, alternative.start).people);
  // Of equally small remedies, one whose room has a seat for the guests too.
  const auto rank = [&](const Remedy& remedy) {
    return std::pair(remedy.size(), std::max<std::ptrdiff_t>(0, people - places_in(instance_, meeting, *remedy.room)));
  };
  for (const RoomId room : meeting.rooms) {
    const Obstacles obstacles = agendas_.obstacles(id, room, alternative.start, meeting.headcount());
    if (obstacles.busy) continue;
    if (obstacles.none()) alternative.lacks_room = false;
    const std::optional<Remedy> remedy = smallest_remedy(id, alternative, room);
    if (remedy && (!alternative.remedy || rank(*remedy) < rank(*alternative.remedy))) alternative.remedy = remedy;
  }
  if (alternative.remedy && alternative.remedy->moving.size() == 1 &&
      orders_.of(alternative.remedy->moving.front()).empty())
    alternative.remedy->moved_to = other_start_for(alternative.remedy->moving.front(), id, alternative.start);
}

// Each clash ends if its meeting moves or its person stays away. Of equally small changes, fewer absences are better.
std::optional<Remedy> Alternatives::smallest_remedy(MeetingId id, const Alternative& alternative,
                                                    std::optional<RoomId> room) const {
  constexpr std::size_t kMostRivalsTried = 10;
  const Meeting& meeting = instance_.meetings[id];
  const int required = meeting.required();
  std::vector<MeetingId> must_move;
  for (const Obstacles::Clash& clash :
       (room ? agendas_.obstacles(id, *room, alternative.start, 0) : Obstacles{}).clashes)
    must_move.emplace_back(clash.meeting);
  for (const OrderId order : alternative.broken_orders) must_move.push_back(instance_.orders[order].other_than(id));
  std::optional<Remedy> best;
  const auto consider = [&](std::uint64_t moving) {
    Remedy remedy = remedy_by_moving(alternative, must_move, moving);
    // Doing without people is no remedy if it leaves one person to meet alone.
    if (required - std::ssize(remedy.without) < std::min(required, 2)) {
      if (moving != UINT64_MAX) return;
      remedy.opening.swap(remedy.without);
    }
    const int headcount = std::max(1, meeting.headcount() - static_cast<int>(remedy.without.size()));
    if (room && agendas_.obstacles(id, *room, alternative.start, headcount).closed()) return;
    remedy.room = room;
    if (!best || std::pair(remedy.size(), remedy.without.size()) < std::pair(best->size(), best->without.size()))
      best = std::move(remedy);
  };
  consider(UINT64_MAX);
  const std::size_t tried = alternative.rivals.size() <= kMostRivalsTried ? alternative.rivals.size() : 0;
  for (std::uint64_t moving = 0; moving < 1U << tried; ++moving) consider(moving);
  return best;
}

std::optional<Slot> Alternatives::other_start_for(MeetingId mover, MeetingId id, Slot start) const {
  const Meeting& meeting = instance_.meetings[mover];
  const Placement& placement = placements_[mover];
  const Span taken = instance_.meetings[id].span_at(start);
  // Whether the owner could have the mover there, once meeting `id` has left its own place for `taken`.
  const auto admits = [&](const Agenda& agenda, const BookingRequest& request) {
    return agenda.rules().is_open(request) && !agenda.rules().clash(request.span, taken) &&
           !agenda.any_clash(request.span, [&](const Agenda::Booking& booking) {
             return booking.meeting != mover.value && booking.meeting != id.value;
           });
  };
  const auto keeps_limit = [&](PersonId person, const Span& span) {
    if (!agendas_.of(person).rules().has_limit()) return true;
    Agenda after = agendas_.of(person);
    for (const MeetingId gone : {mover, id}) after.remove(placements_[gone].start.value_or(0), gone.value);
    if (is_in(person, instance_.meetings[id].attendees, &Attendee::person)) after.add(taken, id.value);
    return after.fits_its_days(span);
  };
  const auto comes = [&](const Attendee& attendee) { return placement.includes(attendee.person); };
  const auto anyone = std::ranges::find_if(meeting.attendees, comes);
  std::optional<Slot> best;
  Utility best_worth = 0;
  for (const Offer& offer : anyone == meeting.attendees.end() ? std::vector<Offer>{} : anyone->offers) {
    const Span span = meeting.span_at(offer.start);
    bool fits = !meeting.pinned && std::ranges::all_of(placement.all_rooms(),
                                                       [&](RoomId room) { return admits(agendas_.of(room), {span}); });
    Utility worth = 0;
    for (const Attendee& attendee : meeting.attendees) {
      if (!fits || !comes(attendee)) continue;
      fits = admits(agendas_.of(attendee.person), request_to(attendee, meeting, span.start)) &&
             keeps_limit(attendee.person, span);
      worth += value_at(attendee.offers, span.start);
    }
    if (!fits || worth <= best_worth) continue;
    best = span.start;
    best_worth = worth;
  }
  return best;
}

}  // namespace almanac
