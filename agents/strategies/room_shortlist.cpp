#include "agents/strategies/room_shortlist.hpp"

#include <algorithm>

#include "common/problem/rules/pools.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

// A meeting with few starts has little other choice, so it lists rooms until it has this many candidates.
constexpr std::size_t kCandidatesWanted = 600;
constexpr std::size_t kFewestRooms = 3;

std::size_t first_length(std::size_t starts) { return std::max(kFewestRooms, kCandidatesWanted / starts); }

}  // namespace

bool RoomShortlist::is_worthwhile(std::size_t starts, std::size_t rooms) {
  return starts > 0 && rooms > 2 * first_length(starts);
}

RoomShortlist::RoomShortlist(EventBrief& brief, std::vector<Candidate> starts)
    : brief_(brief), starts_(std::move(starts)), rooms_(rooms_among(brief.parties)) {
  Random(derive_seed(brief.seed, "rooms", "")).shuffle(rooms_);
  const auto required = std::ranges::count(brief.parties, Role::required, &Party::role) + seats_in(brief.seats);
  std::ranges::stable_sort(rooms_, {}, [&](int room) {
    return std::pair(room != brief.terms.previous_room, brief.parties[room].capacity < required);
  });
  listed_ = first_length(starts_.size());
  cover_every_start();
  extend(0);
}

void RoomShortlist::cover_every_start() {
  const auto count = [&](Role role) {
    return static_cast<int>(std::ranges::count(brief_.parties, role, &Party::role));
  };
  const int required = count(Role::required) + seats_in(brief_.seats);
  const int everyone = required + count(Role::optional);
  for (const Candidate& start : starts_) {
    const BookingRequest request{.span = {start.start, start.start + brief_.length}, .headcount = required};
    std::size_t best = 0;
    int most_seated = -1;
    for (std::size_t nth = 0; nth < rooms_.size() && most_seated < everyone; ++nth) {
      const Party& room = brief_.parties[rooms_[nth]];
      if (room.capacity <= most_seated ||
          !OwnerRules::of_room(brief_.calendar, room.busy, room.capacity).is_open(request))
        continue;
      best = nth;
      most_seated = room.capacity;
    }
    if (best >= listed_) std::swap(rooms_[best], rooms_[listed_++]);
  }
}

void RoomShortlist::extend(std::size_t more) {
  listed_ += std::min(more, rooms_.size() - listed_);
  brief_.candidates = candidates_in({listed().begin(), listed().end()}, starts_, brief_.parties, brief_.calendar,
                                    brief_.length, brief_.terms, brief_.seats);
  for (Candidate& candidate : brief_.candidates) candidate.lead = brief_.terms.lead.at(candidate.start);
  is_spare_.assign(brief_.parties.size(), false);
  for (const int room : std::span(rooms_).subspan(listed_)) is_spare_[room] = true;
  spare_.clear();
  asked_.clear();
  for (std::size_t party = 0; party < is_spare_.size(); ++party)
    (is_spare_[party] ? spare_ : asked_).push_back(brief_.addresses[party]);
}

}  // namespace almanac
