#include "launcher/inspect/explain/alternatives.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace almanac {
namespace {

int count_required(const Meeting& meeting) {
  return static_cast<int>(std::ranges::count(meeting.attendees, false, &Attendee::optional));
}

// Moves the rivals in `moving`, a bit each, and drops the people whom the others need.
Remedy remedy_by_moving(const Alternative& alternative, const std::vector<MeetingId>& from_room, std::uint64_t moving) {
  std::set<MeetingId> moved(from_room.begin(), from_room.end());
  std::set<PersonId> dropped(alternative.busy.begin(), alternative.busy.end());
  dropped.insert(alternative.not_offering.begin(), alternative.not_offering.end());
  for (std::size_t i = 0; i < alternative.rivals.size(); ++i) {
    const Rival& rival = alternative.rivals[i];
    if ((moving >> std::min<std::size_t>(i, 63) & 1U) != 0) moved.insert(rival.meeting);
    if (!moved.contains(rival.meeting)) dropped.insert(rival.people.begin(), rival.people.end());
  }
  return {.without = {dropped.begin(), dropped.end()}, .moving = {moved.begin(), moved.end()}};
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
  for (const Attendee& attendee : meeting.attendees) {
    for (const Offer& offer : attendee.offers) {
      const bool counts =
          !attendee.optional || (open_value(instance_, meeting, attendee, offer.start) > 0 &&
                                 in_the_way(agendas_.of(attendee.person), id, meeting.span_at(offer.start)).empty());
      if (counts && instance_.calendar.holds(offer.start, meeting.length)) worth[offer.start] += offer.value;
    }
  }
  const Utility now = worth_now(id);
  std::vector<Alternative> better;
  for (const auto& [start, value] : worth) {
    if (value > now && start != placements_[id].start && meeting.terms.pinned.value_or(start) == start)
      better.push_back({start, value});
  }
  std::ranges::stable_sort(better, std::greater{}, &Alternative::worth);
  return better;
}

std::vector<MeetingId> Alternatives::in_the_way(const Diary& diary, MeetingId id, const Span& span) {
  std::vector<MeetingId> meetings;
  diary.for_each_clash(span, [&](const Diary::Entry& entry) {
    if (entry.owner != id.value) meetings.emplace_back(entry.owner);
  });
  return meetings;
}

void Alternatives::examine(MeetingId id, Alternative& alternative) const {
  const Meeting& meeting = instance_.meetings[id];
  const Span span = meeting.span_at(alternative.start);
  std::map<MeetingId, std::vector<PersonId>> rivals;
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) continue;
    if (value_at(attendee.offers, span.start) == 0) {
      alternative.not_offering.push_back(attendee.person);
    } else if (touches(instance_.people[attendee.person].busy, span.start, meeting.length)) {
      alternative.busy.push_back(attendee.person);
    }
    for (const MeetingId rival : in_the_way(agendas_.of(attendee.person), id, span))
      rivals[rival].push_back(attendee.person);
  }
  for (auto& [rival, people] : rivals) {
    alternative.rivals.push_back({rival, std::move(people),
                                  !Travel().clash(span, instance_.meetings[rival].span_at(*placements_[rival].start))});
  }
  if (meeting.rooms.empty()) alternative.remedy = smallest_remedy(id, alternative, std::nullopt);
  alternative.lacks_room = !meeting.rooms.empty();
  for (const RoomId room : meeting.rooms) {
    if (touches(instance_.rooms[room].busy, span.start, meeting.length)) continue;
    if (instance_.rooms[room].capacity >= count_required(meeting) && in_the_way(agendas_.of(room), id, span).empty())
      alternative.lacks_room = false;
    const std::optional<Remedy> remedy = smallest_remedy(id, alternative, room);
    if (remedy && (!alternative.remedy || remedy->size() < alternative.remedy->size())) alternative.remedy = remedy;
  }
  if (alternative.remedy && alternative.remedy->moving.size() == 1)
    alternative.remedy->moved_to = other_start_for(alternative.remedy->moving.front(), id, span.start);
}

// Each clash ends if its meeting moves or its person stays away. Of equally small changes, fewer absences are better.
std::optional<Remedy> Alternatives::smallest_remedy(MeetingId id, const Alternative& alternative,
                                                    std::optional<RoomId> room) const {
  constexpr std::size_t kMostRivalsTried = 10;
  const Meeting& meeting = instance_.meetings[id];
  const int required = count_required(meeting);
  const std::vector<MeetingId> from_room =
      room ? in_the_way(agendas_.of(*room), id, meeting.span_at(alternative.start)) : std::vector<MeetingId>{};
  std::optional<Remedy> best;
  const auto consider = [&](std::uint64_t moving) {
    Remedy remedy = remedy_by_moving(alternative, from_room, moving);
    if (required > 0 && std::ssize(remedy.without) == required) {
      if (moving != UINT64_MAX) return;
      remedy.opening.swap(remedy.without);
    }
    if (room && instance_.rooms[*room].capacity < std::max(1, required - static_cast<int>(remedy.without.size())))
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
  const auto is_clear = [&](const Diary& diary, const Span& span) {
    return !diary.any_clash(
        span, [&](const Diary::Entry& entry) { return entry.owner != mover.value && entry.owner != id.value; });
  };
  const auto comes = [&](const Attendee& attendee) { return placement.includes(attendee.person); };
  const auto anyone = std::ranges::find_if(meeting.attendees, comes);
  std::optional<Slot> best;
  Utility best_worth = 0;
  for (const Offer& offer : anyone == meeting.attendees.end() ? std::vector<Offer>{} : anyone->offers) {
    const Span span = meeting.span_at(offer.start);
    bool fits = !meeting.terms.pinned && !instance_.travel.clash(span, instance_.meetings[id].span_at(start));
    if (placement.room)
      fits = fits && is_clear(agendas_.of(*placement.room), span) &&
             !touches(instance_.rooms[*placement.room].busy, span.start, meeting.length);
    Utility worth = 0;
    for (const Attendee& attendee : meeting.attendees) {
      if (!fits || !comes(attendee)) continue;
      const Preference value = open_value(instance_, meeting, attendee, span.start);
      fits = value > 0 && is_clear(agendas_.of(attendee.person), span);
      worth += value;
    }
    if (!fits || worth <= best_worth) continue;
    best = span.start;
    best_worth = worth;
  }
  return best;
}

}  // namespace almanac
