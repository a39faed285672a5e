#include "common/replan/subproblem.hpp"

#include "common/problem/rules/candidates.hpp"
#include "common/support/limits.hpp"

namespace almanac {
namespace {

std::vector<Slot> taken_slots(const Agenda& agenda) {
  std::vector<Slot> slots(agenda.rules().busy().begin(), agenda.rules().busy().end());
  for (const Agenda::Booking& booking : agenda.bookings()) {
    for (Slot slot = booking.span.start; slot < booking.span.end; ++slot) slots.push_back(slot);
  }
  std::ranges::sort(slots);
  slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
  return slots;
}

// `ids` are ascending.
template <class Key>
std::optional<Key> position_among(const IdVector<Key, Key>& ids, Key id) {
  const auto found = std::ranges::lower_bound(ids, id);
  return found != ids.end() && *found == id ? std::optional(Key(found - ids.begin())) : std::nullopt;
}

void renumber_rooms(Problem::Meeting& meeting, const IdVector<RoomId, RoomId>& rooms) {
  const auto renumber = [&](std::vector<RoomId>& list) {
    for (RoomId& room : list) room = *position_among(rooms, room);
  };
  renumber(meeting.rooms);
  renumber(meeting.previous_further_rooms);
  std::ranges::for_each(meeting.further_rooms, renumber);
}

}  // namespace

Subproblem::Subproblem(const Bookings& fixed, const std::set<MeetingId>& open) : meetings(open.begin(), open.end()) {
  const Problem& whole = fixed.problem();
  problem = {.calendar = whole.calendar, .travel = whole.travel, .move = whole.move, .has_incumbents = true};
  std::set<PersonId> asked;
  std::set<RoomId> wanted;
  for (const MeetingId id : meetings) {
    for (const Attendee& attendee : whole.meetings[id].attendees) asked.insert(attendee.person);
    for (const RoomId room : possible_rooms(whole.meetings[id])) wanted.insert(room);
  }
  for (const PersonId id : asked) {
    people.push_back(id);
    Problem::Person& person = problem.people.emplace_back(whole.people[id]);
    person.busy = taken_slots(fixed.agendas().of(id));
    Comfort& comfort = person.days.comfort;
    if (comfort.chosen > 0)
      comfort.chosen_before = std::min(limits::kSlots, comfort.chosen_before + fixed.agendas().chosen_time(id));
  }
  for (const RoomId id : wanted) {
    rooms.push_back(id);
    problem.rooms.emplace_back(whole.rooms[id]).busy = taken_slots(fixed.agendas().of(id));
  }
  for (const MeetingId id : meetings) {
    Problem::Meeting& meeting = problem.meetings.emplace_back(whole.meetings[id]);
    for (Attendee& attendee : meeting.attendees) {
      std::erase_if(attendee.offers, [&](const Offer& offer) {
        return !fixed.agendas().of(attendee.person).is_free(meeting.span_at(offer.start)) ||
               !fixed.orders().broken_by(id, offer.start, fixed.placements()).empty();
      });
      attendee.person = *position_among(people, attendee.person);
    }
    renumber_rooms(meeting, rooms);
    meeting.with_chosen_of = {};
    for (const OrderId number : fixed.orders().of(id)) {
      const Order& order = whole.orders[number];
      const std::optional<MeetingId> earlier =
          order.later == id ? position_among(meetings, order.earlier) : std::nullopt;
      if (earlier) problem.orders.push_back({*earlier, *position_among(meetings, id), order.gap});
    }
  }
}

Placement Subproblem::in_the_whole(Placement placement) const {
  if (placement.room) placement.room = rooms[*placement.room];
  for (RoomId& room : placement.further_rooms) room = rooms[room];
  for (PersonId& person : placement.absent) person = people[person];
  return placement;
}

}  // namespace almanac
