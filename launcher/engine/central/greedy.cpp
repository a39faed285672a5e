#include "launcher/engine/central/greedy.hpp"

#include <algorithm>

#include "common/planning/bonuses.hpp"
#include "common/rules/agendas.hpp"
#include "common/rules/instance_rules.hpp"

namespace almanac {
namespace {

void seat_guests(const Instance& instance, IdVector<MeetingId, int> seats, Agendas& agendas, Placements& placements) {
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
    if (wish.value == 0 || seats[wish.meeting] == 0 || !agendas.of(wish.person).is_free(span)) continue;
    --seats[wish.meeting];
    agendas.of(wish.person).add(span, wish.meeting.value);
    std::erase(placements[wish.meeting].absent, wish.person);
  }
}

}  // namespace

Placements place_greedily(const Instance& instance) {
  const IdVector<MeetingId, Bonuses> bonuses = bonuses_of(instance);
  std::vector<std::pair<MeetingId, Candidate>> options;
  for (const MeetingId id : instance.meetings.ids()) {
    const Meeting& meeting = instance.meetings[id];
    for (const Candidate& candidate : candidates_of(instance, meeting, bonuses[id]))
      options.emplace_back(id, candidate);
  }
  std::ranges::stable_sort(options, std::greater{}, [](const auto& option) { return option.second.score(); });

  Placements placements(instance.meetings.size());
  IdVector<MeetingId, int> seats(instance.meetings.size());
  Agendas agendas(instance);
  for (const auto& [id, candidate] : options) {
    if (placements[id].start || !agendas.admits(instance.meetings[id], candidate)) continue;
    placements[id] = bare_placement(instance.meetings[id], candidate.start, candidate.room);
    seats[id] = candidate.seats;
    agendas.book(id, placements[id]);
  }
  seat_guests(instance, std::move(seats), agendas, placements);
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
