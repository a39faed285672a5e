#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <bit>
#include <optional>

namespace almanac::test {
namespace {

struct Way {
  Span span;
  int room;
  unsigned people;  // A bit for each who comes.
  Utility utility;
};

bool is_busy(const std::vector<Slot>& busy, const Span& span) {
  return std::ranges::any_of(busy, [&](Slot slot) { return slot >= span.start && slot < span.end; });
}

std::optional<Way> way_with(const Instance& instance, const Meeting& meeting, Slot start, unsigned attending) {
  Way way{meeting.span_at(start), -1, 0, 0};
  for (const Attendee& attendee : meeting.attendees) {
    const bool comes = (attending & 1U) != 0;
    attending >>= 1U;
    const Preference value =
        is_busy(instance.people[attendee.person].busy, way.span) ? 0 : value_at(attendee.offers, start);
    if (comes ? value == 0 : !attendee.optional) return std::nullopt;
    way.people |= comes ? 1U << attendee.person.value : 0;
    way.utility += comes ? value : 0;
  }
  return way;
}

std::vector<Way> ways_to_hold(const Instance& instance, const Meeting& meeting) {
  std::vector<Way> ways;
  for (Slot start = 0; start + meeting.length <= instance.calendar.slots(); ++start) {
    for (unsigned attending = 1; attending < 1U << meeting.attendees.size(); ++attending) {
      std::optional<Way> way = way_with(instance, meeting, start, attending);
      if (!way) continue;
      if (meeting.rooms.empty()) ways.push_back(*way);
      for (const RoomId room : meeting.rooms) {
        way->room = static_cast<int>(room.value);
        if (instance.rooms[room].capacity >= std::popcount(attending) && !is_busy(instance.rooms[room].busy, way->span))
          ways.push_back(*way);
      }
    }
  }
  std::ranges::sort(ways, std::greater{}, &Way::utility);
  return ways;
}

class Search {
 public:
  explicit Search(const Instance& instance) : travel_(instance.travel) {
    for (const Meeting& meeting : instance.meetings) ways_.push_back(ways_to_hold(instance, meeting));
    visit(0, 0);
  }

  Utility best = 0;

 private:
  bool fits(const Way& way) const {
    return std::ranges::all_of(chosen_, [&](const Way& other) {
      const Slot gap = std::max(way.span.start - other.span.end, other.span.start - way.span.end);
      if ((way.people & other.people) != 0) return gap >= travel_.between(way.span.location, other.span.location);
      return way.room < 0 || way.room != other.room || gap >= 0;
    });
  }

  void visit(std::size_t meeting, Utility welfare) {
    best = std::max(best, welfare);
    Utility hope = welfare;
    for (std::size_t later = meeting; later < ways_.size(); ++later)
      hope += ways_[later].empty() ? 0 : ways_[later].front().utility;
    if (hope <= best) return;
    for (const Way& way : ways_[meeting]) {
      if (!fits(way)) continue;
      chosen_.push_back(way);
      visit(meeting + 1, welfare + way.utility);
      chosen_.pop_back();
    }
    visit(meeting + 1, welfare);
  }

  const Travel& travel_;
  std::vector<std::vector<Way>> ways_;
  std::vector<Way> chosen_;
};

}  // namespace

Utility best_welfare(const Instance& instance) { return Search(instance).best; }

}  // namespace almanac::test
