#include "launcher/engine/division/pass_plan.hpp"

#include <set>
#include <tuple>

#include "common/problem/orders.hpp"
#include "common/problem/rules/candidates.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/lists.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

// How many days one occurrence has to itself.
double days_between(const Repeat& repeat) {
  constexpr double kMonth = 30.4;
  if (repeat.unit == Repeat::Unit::day) return 7.0 / std::popcount(repeat.weekdays);
  return repeat.unit == Repeat::Unit::month ? kMonth * repeat.months : repeat.cycle_days();
}

class PassPlanner {
 public:
  PassPlanner(const Problem& problem, const AddressMap& addresses)
      : problem_(problem), addresses_(addresses), orders_(problem) {
    for (auto& [id, occurrences] : occurrences_by_series(problem)) {
      Item& series = items_.emplace_back(Item{speaker_of(occurrences), std::move(occurrences)});
      const Recurrence& stated = *problem.meetings[series.speaker].series;
      series.repeat = stated.repeat;
      const std::optional<StandingTime> time =
          stated.standing ? stated.standing : problem.meetings[series.speaker].previous_standing;
      if (time) series.standing = Cycle(problem.calendar, stated.repeat).position_of(*time);
    }
    for (const MeetingId id : problem.meetings.ids()) {
      const Problem::Meeting& meeting = problem.meetings[id];
      if (!meeting.series && !meeting.held && !meeting.pinned && !meeting.bonuses.previous)
        items_.push_back({id, {id}});
    }
  }

  PassPlan plan() {
    expect();
    std::set<std::pair<double, Repeat>> in_turn;
    for (const Item& item : items_) {
      if (item.repeat) in_turn.emplace(days_between(*item.repeat), *item.repeat);
    }
    for (const auto& [days, repeat] : in_turn) add_pass(repeat);
    return std::move(plan_);
  }

 private:
  // A series, or a single meeting that has no place yet.
  struct Item {
    MeetingId speaker;
    std::vector<MeetingId> occurrences;
    std::optional<Repeat> repeat;
    std::optional<Slot> standing;  // So far.
    bool has_had_its_pass = false;
  };

  const Bonuses& bonuses_of(MeetingId id) const { return problem_.meetings[id].bonuses; }

  // The last whole one with the most orders, so that two series in order speak through a pair that one order binds.
  MeetingId speaker_of(const std::vector<MeetingId>& occurrences) const {
    return std::ranges::max(occurrences, {}, [&](MeetingId id) {
      const auto orders = std::ranges::count_if(
          orders_.of(id), [&](OrderId order) { return !is_within_a_series(problem_, problem_.orders[order]); });
      return std::tuple(!problem_.meetings[id].begun, problem_.meetings[id].due.size() > 0, orders,
                        problem_.meetings[id].due.size(), problem_.meetings[id].series->period);
    });
  }

  // A room and people, by their ids, since the occurrences of a series need not all have the same attendees.
  using Company = std::pair<std::optional<RoomId>, std::vector<PersonId>>;

  Company company_of(MeetingId id) const {
    const Problem::Meeting& meeting = problem_.meetings[id];
    const int room = meeting.bonuses.previous_room;
    return {
        room == kNoRoom ? std::nullopt : std::optional(room_of(meeting, {.room = room})),
        mapped(meeting.bonuses.previous_chosen, [&](std::size_t party) { return meeting.attendees.at(party).person; })};
  }

  Company usual_of(const Item& series) const {
    std::vector<MeetingId> placed = series.occurrences;
    std::erase_if(placed, [&](MeetingId id) { return !bonuses_of(id).previous || problem_.meetings[id].begun; });
    return company_of(placed.empty() ? series.speaker
                                     : commonest(placed, [&](MeetingId id) { return company_of(id); }));
  }

  static PassPlan::Expectation expectation(const Problem::Meeting& meeting, Slot start, const Company& company) {
    PassPlan::Expectation expected{start, meeting.party_of(company.first)};
    for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
      if (is_in(meeting.attendees[party].person, company.second)) expected.chosen.push_back(party);
    }
    return expected;
  }

  bool has_a_place(MeetingId id) const {
    return bonuses_of(id).previous && problem_.calendar.holds(*bonuses_of(id).previous, 1);
  }

  void expect() {
    for (const MeetingId id : problem_.meetings.ids()) {
      const std::optional<Slot> pinned = problem_.meetings[id].pinned;
      if (pinned || has_a_place(id))
        plan_.expected[id] = {pinned ? *pinned : *bonuses_of(id).previous, bonuses_of(id).previous_room,
                              bonuses_of(id).previous_chosen};
    }
    for (const Item& series : items_) {
      if (!series.standing) continue;
      const Company usual = usual_of(series);
      for (const MeetingId id : series.occurrences) {
        const Problem::Meeting& meeting = problem_.meetings[id];
        const Slot start = Cycle(problem_.calendar, *series.repeat).slot_in(*meeting.series->period, *series.standing);
        if (meeting.due.shared_with({start, start + 1}) > 0)
          plan_.expected.try_emplace(id, expectation(meeting, start, usual));
      }
    }
  }

  void add_pass(const Repeat& repeat) {
    proto::Pass& pass = plan_.passes.emplace_back();
    pass.set_number(plan_.passes.size());
    std::map<MeetingId, Item*> series;
    for (Item& item : items_) {
      if (item.repeat == repeat) series[item.speaker] = &item;
    }
    *pass.mutable_cycle() =
        to_message(Recurrence{.repeat = repeat, .period = problem_.meetings[series.begin()->first].series->period});
    std::map<MeetingId, proto::Pass::Entry> entries;
    std::set<PersonId> unsettled;  // Those who have a series that is new.
    for (const auto& [speaker, item] : series) {
      proto::Pass::Entry& entry = entries[speaker] = entry_for_series(*item);
      for (const OrderId order : orders_.of(speaker)) {
        if (series.contains(problem_.orders[order].other_than(speaker)))
          entry.add_orders(addresses_.address(order).value);
      }
      item->has_had_its_pass = true;
      for (const Attendee& attendee :
           item->standing ? std::span<const Attendee>() : problem_.meetings[speaker].attendees)
        unsettled.insert(attendee.person);
    }
    for (const Item* item : stand_ins(days_between(repeat), unsettled)) {
      proto::Pass::Entry& entry = entries[item->speaker] = entry_for(*item);
      entry.set_stands_in(true);
      entry.set_for_a_place(problem_.move);
    }
    for (auto& [speaker, entry] : entries) *pass.add_entries() = std::move(entry);
  }

  proto::Pass::Entry entry_for(const Item& item) const {
    proto::Pass::Entry entry;
    entry.set_event(AddressMap::address(item.speaker).value);
    for (const MeetingId id : item.occurrences) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      const bool is_past = meeting.begun || meeting.held;
      SlotRange due = meeting.series ? meeting.due : SlotRange{0, problem_.calendar.slots()};
      if (is_past || due.size() == 0) due = {};
      proto::Pass::Occurrence& occurrence = *entry.add_occurrences();
      occurrence.set_event(AddressMap::address(id).value);
      if (meeting.series) occurrence.set_period(*meeting.series->period);
      occurrence.set_first(due.first);
      occurrence.set_end(due.end);
      occurrence.set_was_sent(is_past || exists_at_any_standing_time(problem_, orders_, id));
    }
    return entry;
  }

  // One exception outweighs any preference, wish or stand-in, and a standing time outweighs all its exceptions.
  proto::Pass::Entry entry_for_series(const Item& series) const {
    constexpr Utility kRankOfAPin = 8;       // Twice the highest priority's.
    constexpr Utility kSpareExceptions = 4;  // So that a standing time is worth having even if every occurrence is one.
    const Problem::Meeting& meeting = problem_.meetings[series.speaker];
    const bool is_pinned = meeting.series->standing.has_value();
    const Utility rank = is_pinned ? kRankOfAPin : meeting.rank;
    const Utility exceptions = rank * (std::ssize(series.occurrences) + kSpareExceptions);
    const Utility most = std::min(kMostBonus / 2, kMostBonusInAll / 4 / std::ssize(items_));
    proto::Pass::Entry entry = entry_for(series);
    entry.set_for_an_exception(std::min(2 * problem_.move, most / exceptions));
    entry.set_for_a_place(entry.for_an_exception() * exceptions);
    if (!series.standing) return entry;
    entry.set_previous(*series.standing);
    entry.set_pinned(is_pinned);
    if (meeting.begun) return entry;
    const auto [room, chosen] = usual_of(series);
    if (room) entry.set_previous_room(addresses_.address(*room).value);
    for (const PersonId person : chosen) entry.add_previous_chosen(addresses_.address(person).value);
    for (const RoomId further : meeting.previous_further_rooms)
      entry.add_previous_chosen(addresses_.address(further).value);
    return entry;
  }

  // The meetings that are placed later need time too, and the largest need it in one piece. So the largest take part,
  // until each of those people has as much of them in the cycle as they have on average in that many days.
  std::vector<const Item*> stand_ins(double days, const std::set<PersonId>& people) const {
    std::vector<const Item*> later;
    std::map<PersonId, double> unrepresented;
    for (const Item& item : items_) {
      if (item.has_had_its_pass || item.standing) continue;
      later.push_back(&item);
      const Problem::Meeting& meeting = problem_.meetings[item.speaker];
      const double times = std::min(1.0, days / (item.repeat ? days_between(*item.repeat) : problem_.calendar.days));
      for (const Attendee& attendee : meeting.attendees) {
        if (!attendee.optional && people.contains(attendee.person))
          unrepresented[attendee.person] += times * meeting.length;
      }
    }
    std::ranges::stable_sort(later, std::greater{}, [&](const Item* item) {
      return std::int64_t{problem_.meetings[item->speaker].length} * problem_.meetings[item->speaker].headcount();
    });
    std::vector<const Item*> found;
    for (const Item* item : later) {
      const Problem::Meeting& meeting = problem_.meetings[item->speaker];
      if (std::ranges::none_of(meeting.attendees, [&](const Attendee& attendee) {
            return !attendee.optional && unrepresented[attendee.person] > 0;
          }))
        continue;
      found.push_back(item);
      for (const Attendee& attendee : meeting.attendees)
        unrepresented[attendee.person] -= attendee.optional ? 0 : meeting.length;
    }
    return found;
  }

  const Problem& problem_;
  const AddressMap& addresses_;
  Orders orders_;
  std::vector<Item> items_;
  PassPlan plan_;
};

}  // namespace

PassPlan plan_passes(const Problem& problem, const AddressMap& addresses) {
  return problem.has_series() ? PassPlanner(problem, addresses).plan() : PassPlan();
}

}  // namespace almanac
