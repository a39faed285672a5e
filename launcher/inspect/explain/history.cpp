#include "launcher/inspect/explain/history.hpp"

#include "common/support/name_index.hpp"
#include "launcher/inspect/trace/moves.hpp"

namespace almanac {
namespace {

void note(History::Tries& tries, const Move& move, const Trace& trace) {
  switch (move.kind) {
    case Move::Kind::asks:
    case Move::Kind::watches:
      if (tries.count++ == 0) tries.first_round = move.round;
      tries.last_round = move.round;
      break;
    case Move::Kind::contested:
      tries.contested_over.insert(trace.name(move.party));
      break;
    case Move::Kind::taken:
      tries.refused_by.insert(trace.name(move.party));
      break;
    case Move::Kind::backs_off:
      tries.backed_off_in = move.round;
      break;
    case Move::Kind::loses:
      if (std::exchange(tries.lost_in, move.round) != move.round) tries.lost_over.clear();
      tries.lost_over.insert(trace.name(move.party));
      break;
    default:
      break;
  }
}

}  // namespace

History::History(Trace& trace, const Instance& instance, const Schedule& schedule, MeetingId subject)
    : booked_in_(instance.meetings.size()) {
  const NameIndex<MeetingId> index(instance.meetings);
  std::unordered_map<std::uint32_t, MeetingId> meetings;
  for (const auto& [address, known] : trace.known()) {
    if (const auto id = index.find(known.id); id && known.is_meeting) meetings[address] = *id;
  }
  // Bookings after the schedule's last improvement are not the ones that it holds.
  const std::uint32_t settled = schedule.progress.empty() ? UINT32_MAX : schedule.progress.back().round;
  MoveReader reader([&](const Move& move) {
    const auto meeting = meetings.find(move.event);
    if (meeting == meetings.end() || !move.start || move.kind == Move::Kind::holds) return;
    if (meeting->second == subject) note(tries_[*move.start], move, trace);
    std::optional<std::uint32_t>& round = booked_in_[meeting->second];
    if (move.kind == Move::Kind::books && move.start == schedule.meetings[meeting->second].start && move.round > 0 &&
        (move.round <= settled || !round))
      round = move.round;
  });
  trace.read([&](const Trace::Entry& entry) { reader.read(entry.record, entry.message()); });
}

std::optional<History> History::of_latest_attempt(const Path& traces, const Instance& instance,
                                                  const Schedule& schedule, MeetingId subject,
                                                  const NoticeSink& notice) {
  for (std::size_t attempt = Trace(traces).attempts(); attempt > 0; --attempt) {
    Trace trace(traces, notice, attempt);
    const auto is_the_subject = [&](const auto& known) {
      return known.second.is_meeting && known.second.id == instance.meetings[subject].id;
    };
    if (std::ranges::any_of(trace.known(), is_the_subject)) return History(trace, instance, schedule, subject);
  }
  return std::nullopt;
}

}  // namespace almanac
