#include "launcher/inspect/explain/alternatives.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "common/model/limits.hpp"
#include "common/rules/instance_rules.hpp"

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

// Required attendees count with the preference that they stated, optional ones only if they could come.
std::vector<Alternative> Alternatives::better_starts(MeetingId id) const {
  const Meeting& meeting = instance_.meetings[id];
  std::map<Slot, Utility> worth;
  std::map<Slot, std::vector<Applicant>> members;
  for (const Attendee& attendee : meeting.attendees) {
    for (const Offer& offer : attendee.offers) {
      const bool counts = !attendee.optional || agendas_.obstacles(id, attendee, offer.start).none();
      if (!counts || !instance_.calendar.holds(offer.start, meeting.length)) continue;
      attendee.pools != 0 ? members[offer.start].push_back({offer.value, 0, attendee.pools})
                          : void(worth[offer.start] += offer.value);
    }
  }
  for (auto& [start, applicants] : members) {
    fill_pools(meeting.seats, applicants);
    worth[start] += total_merit(applicants);
  }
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
  std::map<MeetingId, Rival> rivals;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) continue;
    const Obstacles obstacles = agendas_.obstacles(id, attendee, span.start);
    if (obstacles.not_offered || obstacles.busy)
      (obstacles.not_offered ? alternative.not_offering : alternative.busy).push_back(attendee.person);
    if (!obstacles.not_offered && (obstacles.too_near || obstacles.day_too_full))
      (obstacles.too_near ? alternative.too_near : alternative.day_too_full).push_back(attendee.person);
    for (const Obstacles::Clash& clash : obstacles.clashes) {
      const MeetingId rival(clash.meeting);
      rivals.try_emplace(rival, Rival{rival, {}, clash.kind}).first->second.people.push_back(attendee.person);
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
  for (const RoomId room : meeting.rooms) {
    const Obstacles obstacles = agendas_.obstacles(id, room, alternative.start, meeting.headcount());
    if (obstacles.busy) continue;
    if (obstacles.none()) alternative.lacks_room = false;
    const std::optional<Remedy> remedy = smallest_remedy(id, alternative, room);
    if (remedy && (!alternative.remedy || remedy->size() < alternative.remedy->size())) alternative.remedy = remedy;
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
    const int headcount = std::max(1, required - static_cast<int>(remedy.without.size()));
    if (room &&
        !agendas_.of(*room).rules().is_open({.span = meeting.span_at(alternative.start), .headcount = headcount}))
      return;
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
    if (std::ranges::count(instance_.meetings[id].attendees, person, &Attendee::person) > 0) after.add(taken, id.value);
    return after.fits_its_days(span);
  };
  const auto comes = [&](const Attendee& attendee) { return placement.includes(attendee.person); };
  const auto anyone = std::ranges::find_if(meeting.attendees, comes);
  std::optional<Slot> best;
  Utility best_worth = 0;
  for (const Offer& offer : anyone == meeting.attendees.end() ? std::vector<Offer>{} : anyone->offers) {
    const Span span = meeting.span_at(offer.start);
    bool fits = !meeting.pinned && (!placement.room || admits(agendas_.of(*placement.room), {span}));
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
