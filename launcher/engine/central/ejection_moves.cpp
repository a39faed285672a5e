#include "launcher/engine/central/ejection_moves.hpp"

#include "common/problem/agendas.hpp"
#include "common/problem/rules/rules_of.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostEjected = 12;  // A move that ejects more is almost never accepted.
constexpr std::size_t kMostStartsTried = 96;
constexpr double kChanceOfPullingAlong = 0.7;  // That an ejected meeting's neighbour in an order goes with it.
constexpr double kChanceOfPoaching = 0.2;      // That a move also takes guests and members from other meetings.

}  // namespace

EjectionMoves::EjectionMoves(const Problem& problem, DraftSchedule& draft, Random& random)
    : problem_(problem), orders_(problem), draft_(draft), random_(random), depths_(problem.meetings.size()) {
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Order& order : problem.orders) {
      has_grown = has_grown || depths_[order.later] <= depths_[order.earlier];
      depths_[order.later] = std::max(depths_[order.later], depths_[order.earlier] + 1);
    }
  }
}

bool EjectionMoves::force(MeetingId id, std::uint32_t candidate, Utility least_score) {
  if (orders_.awaited_by(id, draft_.starts())) return false;
  ejected_.clear();
  draft_.set(id, std::nullopt);
  if (!clear_for(id, draft_.candidates(id)[candidate])) return false;
  std::optional<DraftSchedule::Place> place = with_people(id, candidate, true);
  if (!place) return false;
  draft_.set(id, std::move(place));
  random_.shuffle(ejected_);
  // Along a chain, the earlier meeting chooses first.
  if (!problem_.orders.empty()) std::ranges::stable_sort(ejected_, {}, [&](MeetingId other) { return depths_[other]; });
  // Most moves fail, so one is given up as soon as the best starts of those who still wait could not save it.

  Utility hope = 0;
  for (const MeetingId other : ejected_) hope += draft_.hope_for(other);
  for (const MeetingId other : ejected_) {
    if (draft_.score() + hope < least_score) return false;
    place_again(other);
    hope -= draft_.hope_for(other);
  }
  for (const MeetingId other : ejected_) {
    if (!draft_.place(other)) leave_out_followers(other);
  }
  return draft_.score() >= least_score;
}

bool EjectionMoves::slip_in(MeetingId id, std::uint32_t candidate) {
  draft_.set(id, std::nullopt);
  if (orders_.awaited_by(id, draft_.starts()) || !fits(id, draft_.candidates(id)[candidate])) return false;
  draft_.set(id, with_people(id, candidate, false));
  return draft_.place(id).has_value();
}

// A candidate is open to all who are required, so only their bookings can be in the way.
bool EjectionMoves::fits(MeetingId id, const Candidate& candidate) const {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Span span = meeting.span_at(candidate.start);
  const auto is_free = [&](const Attendee& attendee) {
    const Agenda& agenda = draft_.agenda(attendee.person);
    return attendee.optional || (agenda.is_free(span) && agenda.fits_its_days(span));
  };
  return (candidate.room == kNoRoom || draft_.agenda(room_of(meeting, candidate)).is_free(span)) &&
         std::ranges::all_of(meeting.attendees, is_free) &&
         orders_.broken_by(id, candidate.start, draft_.starts()).empty();
}

bool EjectionMoves::clear_for(MeetingId id, const Candidate& candidate) {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Span span = meeting.span_at(candidate.start);
  for (const OrderId order : orders_.broken_by(id, candidate.start, draft_.starts()))
    eject_chain(problem_.orders[order].other_than(id));
  if (candidate.room != kNoRoom && !clear_agenda(draft_.agenda(room_of(meeting, candidate)), std::nullopt, id, span))
    return false;
  return std::ranges::all_of(meeting.attendees, [&](const Attendee& attendee) {
    return attendee.optional || clear_agenda(draft_.agenda(attendee.person), attendee.person, id, span);
  });
}

bool EjectionMoves::clear_agenda(const Agenda& agenda, std::optional<PersonId> person, MeetingId id, const Span& span) {
  MeetingId rival;
  const auto note = [&](const Agenda::Booking& booking) {
    rival = MeetingId(booking.meeting);
    return true;
  };
  while (agenda.any_clash(span, note)) eject(rival, person);
  if (!agenda.fits_its_days(span)) {
    const std::uint64_t lot = random_();
    const auto surplus = agenda.to_make_room(span, id.value, [&](const Agenda::Booking& booking) {
      return std::optional(static_cast<Utility>(Random(lot + booking.meeting).below(kFullPreference)));
    });
    if (!surplus) return false;
    for (const Agenda::Booking& booking : *surplus) eject(MeetingId(booking.meeting), person);
  }
  return ejected_.size() <= kMostEjected;
}

// If that person is only its guest, the meeting stays and does without them.
void EjectionMoves::eject(MeetingId id, std::optional<PersonId> person) {
  std::optional<DraftSchedule::Place> place = draft_.place(id);
  if (!place) return;
  const auto is_that_guest = [&](std::uint32_t nth) {
    const Attendee& attendee = problem_.meetings[id].attendees[nth];
    return attendee.is_guest() && attendee.person == person;
  };
  if (std::erase_if(place->optional, is_that_guest) > 0) return draft_.set(id, std::move(place));
  draft_.set(id, std::nullopt);
  ejected_.push_back(id);
}

// A meeting in the middle of a chain has little room unless its neighbours move too.
void EjectionMoves::eject_chain(MeetingId id) {
  if (!draft_.place(id)) return;
  eject(id, std::nullopt);
  for (const OrderId order : orders_.of(id)) {
    if (random_.chance(kChanceOfPullingAlong)) eject_chain(problem_.orders[order].other_than(id));
  }
}

// An office in which no room is free gets one of them cleared, if meetings may be ejected.
std::optional<std::vector<RoomId>> EjectionMoves::further_rooms_at(MeetingId id, const Span& span, bool may_eject) {
  const auto is_free = [&](RoomId room) { return draft_.agenda(room).admits({span}); };
  for (const std::vector<RoomId>& rooms : problem_.meetings[id].further_rooms) {
    if (!may_eject || std::ranges::any_of(rooms, is_free)) continue;
    const Agenda& agenda = draft_.agenda(rooms[random_.below(rooms.size())]);
    if (!agenda.rules().is_open({span}) || !clear_agenda(agenda, std::nullopt, id, span)) return std::nullopt;
  }
  return further_rooms_for(problem_.meetings[id], is_free);
}

// Nothing if its pools cannot be filled, or a further office has no room.
std::optional<DraftSchedule::Place> EjectionMoves::with_people(MeetingId id, std::uint32_t candidate, bool may_eject) {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Candidate& where = draft_.candidates(id)[candidate];
  std::optional<std::vector<RoomId>> rooms = further_rooms_at(id, meeting.span_at(where.start), may_eject);
  if (!rooms) return std::nullopt;
  DraftSchedule::Place place{candidate, {}, std::move(*rooms)};
  if (std::ranges::none_of(meeting.attendees, &Attendee::optional)) return place;
  const Span span = meeting.span_at(where.start);
  const bool poaches = may_eject && random_.chance(kChanceOfPoaching);
  std::vector<Applicant> members;
  for (std::uint32_t nth = 0; nth < meeting.attendees.size(); ++nth) {
    const Attendee& member = meeting.attendees[nth];
    if (member.pools == 0 || open_value(problem_, meeting, member, span.start) == 0) continue;
    const bool is_free = draft_.agenda(member.person).admits({span});
    const auto luck = static_cast<Utility>(random_.below(kFullPreference));
    if (poaches || (may_eject && !is_free)) members.push_back({poaches ? luck : luck - kMostBonus, nth, member.pools});
    if (!poaches && is_free) members.push_back({draft_.gain_of(id, nth, span.start), nth, member.pools});
  }
  if (!fill_pools(meeting.seats, members)) return std::nullopt;
  for (const Applicant& member : members) {
    const PersonId person = meeting.attendees[member.party].person;
    if (!clear_agenda(draft_.agenda(person), person, id, span) && may_eject) return std::nullopt;
    place.optional.push_back(member.party);
  }
  add_guests(id, where, place, poaches);
  return place;
}

void EjectionMoves::add_guests(MeetingId id, const Candidate& candidate, DraftSchedule::Place& place, bool may_poach) {
  const Problem::Meeting& meeting = problem_.meetings[id];
  const Span span = meeting.span_at(candidate.start);
  std::vector<std::pair<Utility, std::uint32_t>> guests;
  for (std::uint32_t nth = 0; nth < meeting.attendees.size(); ++nth) {
    const Attendee& guest = meeting.attendees[nth];
    if (!guest.is_guest() || open_value(problem_, meeting, guest, span.start) == 0) continue;
    const Agenda& agenda = draft_.agenda(guest.person);
    if (may_poach && ejected_.size() < kMostEjected && random_.chance(0.5))
      clear_agenda(agenda, guest.person, id, span);
    if (!agenda.is_free(span) || !agenda.fits_its_days(span)) continue;
    if (const Utility gain = draft_.gain_of(id, nth, span.start); gain > 0) guests.emplace_back(gain, nth);
  }
  std::ranges::sort(guests, std::greater{});
  guests.resize(std::min<std::size_t>(guests.size(), candidate.seats));
  for (const auto& guest : guests) place.optional.push_back(guest.second);
}

// In a long list the best starts are tried, and then a stretch of the others.
void EjectionMoves::place_again(MeetingId id) {
  const std::vector<Candidate>& candidates = draft_.candidates(id);
  const std::size_t leap =
      candidates.size() > kMostStartsTried ? random_.below(candidates.size() - kMostStartsTried + 1) : 0;
  for (std::size_t tried = 0; tried < std::min(candidates.size(), kMostStartsTried); ++tried) {
    const std::size_t candidate = tried < kMostStartsTried / 2 ? tried : tried + leap;
    if (!fits(id, candidates[candidate])) continue;
    if (std::optional<DraftSchedule::Place> place = with_people(id, candidate, false))
      return draft_.set(id, std::move(place));
  }
}

void EjectionMoves::leave_out_followers(MeetingId id) {
  for (const OrderId order : orders_.of(id)) {
    const MeetingId later = problem_.orders[order].later;
    if (later == id || !draft_.place(later)) continue;
    draft_.set(later, std::nullopt);
    leave_out_followers(later);
  }
}

}  // namespace almanac
