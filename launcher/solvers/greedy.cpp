#include "launcher/solvers/greedy.hpp"

#include <algorithm>

#include "common/model/occupancy.hpp"

namespace almanac {
namespace {

void seat_guests(const Instance& instance, IdVector<MeetingId, int> seats, Occupancy& occupancy,
                 Placements& placements) {
  struct Wish {
    Preference value;
    MeetingId meeting;
    PersonId person;
  };
  std::vector<Wish> wishes;
  for (const MeetingId id : instance.meetings.ids()) {
    for (const Attendee& attendee : instance.meetings[id].attendees) {
      if (!attendee.optional || !placements[id].start) continue;
      wishes.push_back(
          {open_value(instance, instance.meetings[id], attendee, *placements[id].start), id, attendee.person});
    }
  }
  std::ranges::stable_sort(wishes, std::greater{}, &Wish::value);
  for (const Wish& wish : wishes) {
    const Span span = instance.meetings[wish.meeting].span_at(*placements[wish.meeting].start);
    if (wish.value == 0 || seats[wish.meeting] == 0 || !occupancy.of(wish.person).is_free(span)) continue;
    --seats[wish.meeting];
    occupancy.of(wish.person).add(span, wish.meeting.value);
    std::erase(placements[wish.meeting].absent, wish.person);
  }
}

}  // namespace

Placements place_greedily(const Instance& instance) {
  std::vector<std::pair<MeetingId, Candidate>> options;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    for (const Candidate& candidate : candidates_of(instance, meeting)) options.emplace_back(id, candidate);
  }
  std::ranges::stable_sort(options, std::greater{}, [](const auto& option) { return option.second.score(); });

  Placements placements(instance.meetings.size());
  IdVector<MeetingId, int> seats(instance.meetings.size());
  Occupancy occupancy(instance);
  for (const auto& [id, candidate] : options) {
    if (placements[id].start || !occupancy.admits(instance.meetings[id], candidate)) continue;
    placements[id] = bare_placement(instance.meetings[id], candidate.start, candidate.room);
    seats[id] = candidate.seats;
    occupancy.book(id, placements[id]);
  }
  seat_guests(instance, std::move(seats), occupancy, placements);
  return placements;
}

Placement bare_placement(const Meeting& meeting, Slot start, int room) {
  Placement placement{.start = start};
  if (room != kNoRoom) placement.room = room_of(meeting, {.room = room});
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) placement.absent.push_back(attendee.person);
  }
  std::ranges::sort(placement.absent);
  return placement;
}

}  // namespace almanac
