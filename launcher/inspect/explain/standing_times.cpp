#include "launcher/inspect/explain/standing_times.hpp"

#include <set>

#include "common/model/occurrences.hpp"
#include "common/problem/quorum.hpp"
#include "common/time/cycle.hpp"
#include "launcher/inspect/explain/wish_costs.hpp"

namespace almanac {
namespace {

class StandingTimeFinder {
 public:
  StandingTimeFinder(const Instance& instance, const Placements& placements, const Alternatives& alternatives,
                     MeetingId id)
      : instance_(instance),
        placements_(placements),
        alternatives_(alternatives),
        cycle_(instance.calendar, instance.meetings[id].series->repeat),
        explained_(id),
        standing_(*placements[id].standing) {
    for (const MeetingId other : instance.meetings.ids()) {
      const Meeting& meeting = instance.meetings[other];
      if (meeting.series && meeting.series->id == instance.meetings[id].series->id && placements[other].is_due &&
          !meeting.held && !meeting.pinned)
        add(other);
    }
  }

  std::vector<OtherStandingTime> find() const {
    std::vector<OtherStandingTime> found;
    for (const Slot position : positions_) {
      if (position != standing_) found.push_back(examine(position));
    }
    std::ranges::stable_sort(found, {},
                             [](const OtherStandingTime& one) { return std::pair(-one.worth, one.distance); });
    return found;
  }

 private:
  void add(MeetingId id) {
    const Meeting& meeting = instance_.meetings[id];
    occurrences_.push_back(id);
    if (!placements_[id].start || cycle_.position_of(*placements_[id].start) != standing_ ||
        lacks_someone(meeting, placements_[id]))
      ++exceptions_;
    for (const Attendee& attendee : meeting.attendees) {
      if (!attendee.offers.empty()) first_open_ = std::min(first_open_, attendee.offers.front().start);
      for (const Offer& offer : attendee.offers) {
        const std::optional<Slot> position = cycle_.position_of(offer.start);
        if (!position || positions_.contains(*position)) continue;
        const auto offers_it = [&](const Attendee& one) {
          return one.optional || value_at(one.offers, offer.start) > 0;
        };
        if (std::ranges::all_of(meeting.attendees, offers_it)) positions_.insert(*position);
      }
    }
  }

  OtherStandingTime examine(Slot position) const {
    OtherStandingTime other{.distance = std::abs(position - standing_)};
    bool has_its_worth = false;
    for (const MeetingId id : occurrences_) {
      const Meeting& meeting = instance_.meetings[id];
      const Slot start = cycle_.slot_in(*meeting.series->period, position);
      // With a standing time outside its dates, or past, the occurrence would not exist.
      if (start < first_open_ || due_starts(instance_, meeting).shared_with({start, start + 1}) == 0) continue;
      (alternatives_.is_free(id, start) ? other.free : other.blocked).push_back({id, start});
      if (!has_its_worth) other.worth = alternatives_.attendance_at(id, start).worth;
      has_its_worth = has_its_worth || id == explained_;
    }
    for (const auto& [id, start] : other.free) {
      if (!placements_[id].start || other.blocked.size() > exceptions_) continue;
      other.gain += alternatives_.attendance_at(id, start).worth - alternatives_.worth_now(id);
      other.dearer += wish_costs(instance_, placements_, alternatives_, id, start).dearer;
    }
    other.verdict = verdict_on(other);
    return other;
  }

  OtherStandingTime::Verdict verdict_on(const OtherStandingTime& other) const {
    using Verdict = OtherStandingTime::Verdict;
    if (other.blocked.size() != exceptions_)
      return other.blocked.size() > exceptions_ ? Verdict::more_exceptions : Verdict::fewer_exceptions;
    if (other.gain >= other.dearer) return Verdict::as_good;
    return other.gain < 0 ? Verdict::less_liked : Verdict::dearer_days;
  }

  const Instance& instance_;
  const Placements& placements_;
  const Alternatives& alternatives_;
  Cycle cycle_;
  MeetingId explained_;
  Slot standing_;
  std::vector<MeetingId> occurrences_;
  std::size_t exceptions_ = 0;
  std::set<Slot> positions_;
  Slot first_open_ = INT32_MAX;  // The instance beside a schedule does not say what time it was, but offers do.
};

}  // namespace

std::vector<OtherStandingTime> other_standing_times(const Instance& instance, const Placements& placements,
                                                    const Alternatives& alternatives, MeetingId id) {
  std::vector<OtherStandingTime> found = StandingTimeFinder(instance, placements, alternatives, id).find();
  std::erase_if(found, [](const OtherStandingTime& one) { return one.free.empty() && one.blocked.empty(); });
  return found;
}

}  // namespace almanac
