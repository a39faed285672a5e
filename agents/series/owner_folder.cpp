#include "agents/series/owner_folder.hpp"

#include <fmt/format.h>

#include "agents/representation/busy_slots.hpp"
#include "agents/series/passes.hpp"
#include "common/problem/rules/agenda.hpp"
#include "common/problem/rules/workday.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

using InvitationShare = proto::OwnerShare::Invitation;

// A guest would rather not have a series at a time at which they are a guest elsewhere.
constexpr Utility kGuestClashDivisor = 4;
// A position is busy if it is taken in more than this many cycles for each in which it is free.
constexpr int kTakenCyclesToAFreeOne = 3;

const InvitationShare* invitation_to(const proto::OwnerShare& share, std::uint32_t event) {
  const auto found = std::ranges::lower_bound(share.invitations(), event, {}, &InvitationShare::event);
  return found != share.invitations().end() && found->event() == event ? &*found : nullptr;
}

Span span_of(const InvitationShare& invitation, Slot start) {
  return {start, start + invitation.length(), LocationId(invitation.location()), invitation.panel()};
}

// One owner's calendar in one pass.
class Folding {
 public:
  Folding(const proto::OwnerShare& share, const Calendar& calendar, const proto::Pass& pass,
          std::map<std::uint32_t, Slot> expected)
      : share_(share),
        calendar_(calendar),
        cycle_(cycle_of(pass, calendar)),
        repeat_(recurrence_of(pass.cycle())->repeat),
        days_(days_of(share)),
        needed_(OwnerRules::of_person(calendar, {share.busy().data(), static_cast<std::size_t>(share.busy_size())},
                                      travel_, days_)),
        welcome_(needed_) {
    for (const auto& trip : share.travel()) travel_.set(LocationId(trip.from()), LocationId(trip.to()), trip.slots());
    for (Slot slot = 0; slot < calendar.slots(); ++slot) positions_.push_back(cycle_.position_of(slot));
    for (const proto::Pass::Entry& entry : pass.entries()) {
      for (const proto::Pass::Occurrence& occurrence : entry.occurrences()) expected.erase(occurrence.event());
    }
    for (const auto& [event, start] : expected) {
      const InvitationShare& invitation = *invitation_to(share, event);
      (invitation.role() == proto::OPTIONAL ? welcome_ : needed_).add(span_of(invitation, start), event);
    }
  }

  std::vector<Slot> busy() const {
    std::vector<char> is_taken(calendar_.slots());
    for (const Slot slot : share_.busy()) {
      if (calendar_.holds(slot, 1)) is_taken[slot] = 1;
    }
    for (const Agenda::Booking& booking : needed_.bookings())
      std::fill(is_taken.begin() + booking.span.start, is_taken.begin() + std::min(booking.span.end, calendar_.slots()),
                1);
    std::vector<int> excess(cycle_.positions());
    for (Slot slot = 0; slot < calendar_.slots(); ++slot) {
      if (positions_[slot]) excess[*positions_[slot]] += is_taken[slot] != 0 ? 1 : -kTakenCyclesToAFreeOne;
    }
    std::vector<Slot> found;
    // A plan has few last Fridays, so one that is taken says little of the others. It counts as a miss.
    for (Slot position = 0; position < cycle_.positions() && !repeat_.last_weekday; ++position) {
      if (excess[position] > 0) found.push_back(position);
    }
    return found;
  }

  WorkingDays days() const {
    // A limit for a week is left out: no standing time is better for it than another.
    WorkingDays folded{
        .max_per_day = days_.max_per_day, .buffer = days_.buffer, .comfort = days_.comfort, .max_run = days_.max_run};
    folded.comfort.lunch_windows.clear();
    std::map<int, std::vector<SlotRange>> by_cycle_day;
    for (const SlotRange& day : days_.workdays) {
      if (positions_[day.first]) by_cycle_day[*positions_[day.first] / calendar_.slots_per_day].push_back(day);
    }
    std::size_t cycles = 1;
    for (const auto& [cycle_day, days] : by_cycle_day) {
      cycles = std::max(cycles, days.size());
      const SlotRange& usual =
          commonest(days, [&](const SlotRange& day) { return std::pair(positions_[day.first], day.size()); });
      const Slot shift = *positions_[usual.first] - usual.first;
      if (usual.end + shift > cycle_.folded().slots() ||
          (!folded.workdays.empty() && usual.first + shift < folded.workdays.back().end))
        continue;
      folded.workdays.push_back({usual.first + shift, usual.end + shift});
      const Workday workday(usual, days_.comfort, {});
      for (const SlotRange& window : workday.lunch_windows())
        folded.comfort.lunch_windows.push_back({window.first + shift, window.end + shift});
    }
    // Being chosen for a series is being chosen in every cycle.
    folded.comfort.chosen *= static_cast<Utility>(cycles);
    folded.comfort.chosen_before /= std::max(1, static_cast<Slot>(cycles));
    return folded;
  }

  // Sets the starts, the values and the misses. Returns whether the entry's previous position is still within the
  // owner's hours.
  bool offer(const proto::Pass::Entry& entry, InvitationShare& folded) const {
    std::map<Slot, Tally> tallies;
    for (int nth = 0; nth < entry.occurrences_size(); ++nth) {
      if (const InvitationShare* invitation = invitation_to(share_, entry.occurrences(nth).event()))
        count(entry.occurrences(nth), nth, *invitation, tallies);
    }
    if (repeat_.last_weekday && std::ranges::all_of(tallies, [](const auto& one) { return one.second.best == 0; }))
      judge_by_other_days(entry, tallies);
    const Tally* before = entry.has_previous() ? &tallies[entry.previous()] : nullptr;
    const bool may_stay = before != nullptr && (entry.pinned() || before->due == 0 || before->off_hours < before->due);
    const bool is_room = folded.role() == proto::ROOM;
    for (const auto& [position, tally] : tallies) {
      if (tally.best == 0 && !is_room && !(may_stay && &tally == before)) continue;
      if (!is_room) folded.add_starts(position);
      if (!is_room)
        folded.add_values(static_cast<Preference>(
            std::max<Utility>(1, entry.stands_in() ? tally.best : tally.sum / std::max(1, tally.due))));
      for (const std::uint32_t occurrence : entry.stands_in() ? std::span<const std::uint32_t>() : tally.missed) {
        folded.add_missed_starts(position);
        folded.add_missed_occurrences(occurrence);
      }
    }
    return may_stay;
  }

 private:
  // Of the occurrences at one position.
  struct Tally {
    int due = 0;
    int off_hours = 0;  // On a day on which the owner works, and has nothing in the way.
    Utility sum = 0;
    Utility best = 0;
    std::vector<std::uint32_t> missed;
  };

  void count(const proto::Pass::Occurrence& occurrence, std::uint32_t nth, const InvitationShare& invitation,
             std::map<Slot, Tally>& tallies) const {
    const std::vector<Offer> offers = offers_of(invitation);
    for (Slot start = occurrence.first(); start < occurrence.end(); ++start) {
      if (!positions_[start]) continue;
      Tally& tally = tallies[*positions_[start]];
      ++tally.due;
      const Span span = span_of(invitation, start);
      const Utility value = invitation.role() == proto::ROOM ? 1 : value_at(offers, start);
      const bool is_free = needed_.admits({span});
      if (value == 0 || !is_free) {
        tally.missed.push_back(nth);

        tally.off_hours += is_free && !invitation.has_exceptions() && works_around(days_, start, calendar_) ? 1 : 0;
        continue;
      }
      const Utility worth = std::max<Utility>(1, welcome_.is_free(span) ? value : value / kGuestClashDivisor);
      tally.sum += worth;
      tally.best = std::max(tally.best, worth);
    }
  }

  // The plan's only last Friday may be a holiday. The series still needs a time of day, to which its exception stays
  // near.
  void judge_by_other_days(const proto::Pass::Entry& entry, std::map<Slot, Tally>& tallies) const {
    const Calendar clock = calendar_.in_zone(repeat_.zone);
    for (const proto::Pass::Occurrence& occurrence : entry.occurrences()) {
      const InvitationShare* invitation = invitation_to(share_, occurrence.event());
      for (const Offer& offer : invitation == nullptr ? std::vector<Offer>() : offers_of(*invitation)) {
        const Seconds time = clock.wall_clock(offer.start);
        const auto found = tallies.find(cycle_.position_of(StandingTime{0, time - floor_to(time, kDay)}));
        if (found == tallies.end()) continue;
        Tally& tally = found->second;
        tally.best = std::max<Utility>(tally.best, offer.value);
        tally.sum = tally.best * tally.due;
      }
    }
  }

  const proto::OwnerShare& share_;
  const Calendar& calendar_;
  Cycle cycle_;
  Repeat repeat_;

  Travel travel_;
  WorkingDays days_;
  std::vector<std::optional<Slot>> positions_;  // By slot.
  Agenda needed_;                               // The expected meetings that need the owner,
  Agenda welcome_;                              // and those at which they are a guest.
};

}  // namespace

OwnerFolder::OwnerFolder(const proto::OwnerShare& share, const Calendar& calendar)
    : share_(share), calendar_(calendar) {
  for (const InvitationShare& invitation : share.invitations()) {
    if (invitation.has_expected()) expected_[invitation.event()] = invitation.expected();
  }
}

proto::OwnerShare OwnerFolder::fold(const proto::Pass& pass) const {
  proto::OwnerShare folded;
  std::vector<const proto::Pass::Entry*> entries;
  for (const proto::Pass::Entry& entry : pass.entries()) {
    const InvitationShare* invitation = invitation_to(share_, entry.event());
    if (invitation == nullptr || (share_.has_gap() && !is_in(share_.address(), entry.orders()))) continue;
    entries.push_back(&entry);
    InvitationShare& added = *folded.add_invitations() = *invitation;
    set_offers(added, {});
    // Privacy noise is drawn by this id, and is not to be that of the occurrence again.
    added.set_id(fmt::format("{} in pass {}", invitation->id(), pass.number()));
  }
  folded.set_address(share_.address());
  folded.set_id(share_.id());
  folded.set_seed(share_.seed());
  folded.set_is_a_room(share_.is_a_room());
  *folded.mutable_travel() = share_.travel();
  *folded.mutable_exclusions() = share_.exclusions();
  if (share_.has_gap()) *folded.mutable_gap() = share_.gap();
  if (entries.empty() || share_.has_gap()) return folded;

  const Folding folding(share_, calendar_, pass, expected_);
  std::vector<Slot> busy = folding.busy();
  WorkingDays days = folding.days();
  for (int nth = 0; nth < folded.invitations_size(); ++nth) {
    InvitationShare& invitation = *folded.mutable_invitations(nth);
    if (!folding.offer(*entries[nth], invitation)) continue;
    // A few cycles may be all that the plan has, so clashes in them do not close a standing time: they count as misses.
    const SlotRange standing = span_of(invitation, entries[nth]->previous()).slots();
    const bool is_booked = invitation.role() == proto::REQUIRED || entries[nth]->previous_room() == share_.address() ||
                           is_in(share_.address(), entries[nth]->previous_chosen());
    if (!is_booked) continue;
    std::erase_if(busy, [&](Slot position) { return position >= standing.first && position < standing.end; });
    insert_in_order(days.begun, standing);
  }
  *folded.mutable_days() = to_message(days);
  set_busy_slots(folded, calendar_of(pass, calendar_), busy);
  return folded;
}

void OwnerFolder::note_result(const proto::Pass& pass, const std::map<std::uint32_t, Slot>& booked) {
  const Cycle cycle = cycle_of(pass, calendar_);
  for (const proto::Pass::Entry& entry : pass.entries()) {
    const auto position = booked.find(entry.event());
    if (entry.stands_in()) continue;
    for (const proto::Pass::Occurrence& occurrence : entry.occurrences()) {
      const bool stays = position != booked.end() && entry.has_previous() && entry.previous() == position->second;
      if (stays && expected_.contains(occurrence.event())) continue;
      expected_.erase(occurrence.event());
      if (position == booked.end() || invitation_to(share_, occurrence.event()) == nullptr) continue;
      const Slot start = cycle.slot_in(occurrence.period(), position->second);
      if (start >= occurrence.first() && start < occurrence.end()) expected_[occurrence.event()] = start;
    }
  }
}

}  // namespace almanac
