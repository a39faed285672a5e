// The rows that say who is chosen by naming other rows.

#include <algorithm>
#include <map>
#include <numeric>
#include <vector>

#include "common/compile/layout/draft.hpp"
#include "common/compile/layout/meeting_names.hpp"
#include "common/compile/layout/meeting_rooms.hpp"
#include "common/problem/panels.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

class PanelLayout {
 public:
  explicit PanelLayout(Draft& draft) : draft_(draft), meetings_(draft.instance.meetings), states_(meetings_.size()) {
    MeetingNames names(draft);
    for (const MeetingId id : meetings_.ids()) {
      const Team::Request& request = draft.team.meetings[id.value];
      if (!request.held_back.empty()) continue;
      meetings_[id].different_from = names.look_up(request.different_from, id, "different_from");
      meetings_[id].with_chosen_of.meetings = names.look_up(request.with_chosen_of, id, "with_chosen_of");
    }
  }

  // The meetings that it names come first, since they may have their people from further ones.
  void add_the_chosen_to(MeetingId id) {
    Meeting& meeting = meetings_[id];
    if (meeting.with_chosen_of.empty() || states_[id] == State::done) return;
    const FieldPath path = path_of(id, "with_chosen_of");
    if (states_[id] == State::begun) return draft_.mistakes.add(Wrong::chosen_in_a_circle, path, circle_from(id));
    if (chain_.size() > kLongestChain) return draft_.mistakes.add(Wrong::chosen_too_deep, path, kLongestChain);
    const std::size_t before = draft_.mistakes.count();
    states_[id] = State::begun;
    chain_.push_back(id);
    for (const MeetingId source : meeting.with_chosen_of.meetings) add_the_chosen_to(source);
    chain_.pop_back();
    states_[id] = State::done;
    if (draft_.mistakes.count() == before) check_sources(id, path);
    if (draft_.mistakes.count() > before) return;
    add_pools(meeting);
    add_rooms(draft_, draft_.team.meetings[id.value], path_of(id), meeting);
    if (meeting.seats.size() + meeting.further_rooms.size() > limits::kPools)
      draft_.mistakes.add(Wrong::too_many_pools, path, limits::kPools - kPoolsForTheChosen);
  }

  void check_different_from(MeetingId id) const {
    const Meeting& meeting = meetings_[id];
    const FieldPath path = path_of(id, "different_from");
    std::vector<MeetingId> all_different{id};
    for (const MeetingId other : meeting.different_from) {
      if (other == id) return draft_.mistakes.add(Wrong::different_from_itself, path);
      if (is_in(other, meeting.with_chosen_of.meetings) || is_in(id, meetings_[other].with_chosen_of.meetings))
        return draft_.mistakes.add(Wrong::different_from_its_own, path, meetings_[other].title);
      if (!meetings_[other].held_back.empty()) continue;
      if (meeting.seats.empty() && meetings_[other].seats.empty())
        return draft_.mistakes.add(Wrong::different_without_pools, path, meetings_[other].title);
      if (!has_enough_people({id, other})) return note_too_few(path, {other});
      if (std::ranges::all_of(all_different, [&](MeetingId one) { return must_differ(one, other); }))
        all_different.push_back(other);
    }
    if (!has_enough_people(all_different)) note_too_few(path, {all_different.begin() + 1, all_different.end()});
  }

 private:
  enum class State : std::uint8_t { waiting, begun, done };
  static constexpr std::size_t kLongestChain = 100;

  std::string circle_from(MeetingId id) const {
    std::vector<std::string> titles;
    for (auto at = std::ranges::find(chain_, id); at != chain_.end(); ++at)
      titles.push_back(in_quotes(meetings_[*at].title));
    return joined(titles, " has those of ") + " has those of " + titles.front();
  }

  void check_sources(MeetingId id, const FieldPath& path) const {
    if (draft_.team.meetings[id.value].is_in_person) draft_.mistakes.add(Wrong::in_person_with_the_chosen, path);
    if (meetings_[id].seats.size() + kPoolsForTheChosen > limits::kPools)
      draft_.mistakes.add(Wrong::too_many_pools, path, limits::kPools - kPoolsForTheChosen);
    for (const MeetingId source : meetings_[id].with_chosen_of.meetings) {
      if (meetings_[source].seats.empty())
        draft_.mistakes.add(Wrong::source_chooses_nobody, path, meetings_[source].title);
    }
  }

  // See problem/panels.hpp.
  void add_pools(Meeting& meeting) const {
    const auto both_pools = static_cast<PoolSet>(0b11U << meeting.seats.size());
    const int own_seats = seats_in(meeting.seats);
    int likely = 0;
    std::uint8_t weekdays = 0;
    for (const MeetingId source : meeting.with_chosen_of.meetings) {
      likely += seats_in(meetings_[source].seats);
      weekdays |= meetings_[source].series ? meetings_[source].series->repeat.weekdays : 0;
      for (const PersonId member : members_of(meetings_[source])) {
        const auto known = std::ranges::find(meeting.attendees, member, &Attendee::person);
        Attendee& attendee =
            known != meeting.attendees.end() ? *known : meeting.attendees.emplace_back(Attendee{member, true});
        if (attendee.optional) attendee.pools |= both_pools;
      }
    }
    const auto possible =
        std::ranges::count_if(meeting.attendees, [&](const Attendee& one) { return (one.pools & both_pools) != 0; });
    meeting.seats.insert(meeting.seats.end(), {std::clamp(static_cast<int>(possible) - own_seats, 0, likely), 0});
    // A daily series meets only on days on which someone is chosen.
    if (meeting.series && (meeting.series->repeat.weekdays & weekdays) != 0 && meeting.required() == 0)
      meeting.series->repeat.weekdays &= weekdays;
  }

  bool must_differ(MeetingId a, MeetingId b) const {
    return is_in(a, meetings_[b].different_from) || is_in(b, meetings_[a].different_from);
  }

  // Whether those meetings' own pools can be filled with nobody in two of them. With too many different pools to tell,
  // it says yes.
  bool has_enough_people(const std::vector<MeetingId>& ids) const {
    const auto is_required = [&](PersonId person) {
      const auto is_them = [&](const Attendee& one) { return one.person == person && !one.optional; };
      return std::ranges::any_of(ids,
                                 [&](MeetingId id) { return std::ranges::any_of(meetings_[id].attendees, is_them); });
    };
    std::map<std::vector<PersonId>, int> pools;
    for (const MeetingId id : ids) {
      const Meeting& meeting = meetings_[id];
      for (std::size_t pool = 0;
           pool < (meeting.with_chosen_of.empty() ? meeting.seats.size() : pool_of_the_chosen(meeting)); ++pool) {
        std::vector<PersonId> members;
        for (const Attendee& one : meeting.attendees) {
          if ((one.pools >> pool & 1U) != 0 && !is_required(one.person)) members.push_back(one.person);
        }
        std::ranges::sort(members);
        pools[members] += meeting.seats[pool];
      }
    }
    if (pools.size() > limits::kPools) return true;
    std::vector<int> seats;
    std::map<PersonId, Applicant> applicants;
    for (const auto& [members, count] : pools) {
      for (const PersonId member : members) applicants[member].pools |= 1U << seats.size();
      seats.push_back(count);
    }
    std::vector<Applicant> all = mapped(applicants, [](const auto& one) { return one.second; });
    return fill_pools(seats, all);
  }

  void note_too_few(const FieldPath& path, const std::vector<MeetingId>& others) const {
    draft_.mistakes.add(Wrong::too_few_to_differ, path,
                        listed(mapped(others, [&](MeetingId id) { return in_quotes(meetings_[id].title); })));
  }

  Draft& draft_;
  IdVector<MeetingId, Meeting>& meetings_;
  IdVector<MeetingId, State> states_;
  std::vector<MeetingId> chain_;  // The meetings that wait for the one at hand.
};

}  // namespace

void lay_out_panels(Draft& draft) {
  const auto names_others = [](const Team::Request& row) {
    return !row.different_from.empty() || !row.with_chosen_of.empty();
  };
  if (std::ranges::none_of(draft.team.meetings, names_others)) return;
  PanelLayout layout(draft);
  for (const MeetingId id : draft.instance.meetings.ids()) layout.add_the_chosen_to(id);
  if (draft.mistakes.count() > 0) return;
  for (const MeetingId id : draft.instance.meetings.ids()) layout.check_different_from(id);
}

}  // namespace almanac
