#include "launcher/engine/central/greedy.hpp"

#include <queue>

#include "common/problem/agendas.hpp"
#include "common/problem/leads.hpp"
#include "common/problem/orders.hpp"
#include "common/problem/rules/discomfort.hpp"
#include "common/problem/rules/rules_of.hpp"

namespace almanac {
namespace {

// Books options in order of gain, each only if it still fits and gains. With wishes an option's gain changes as days
// fill up, so each meeting waits in the queue with its best option as last seen, and is looked at again when its turn
// comes.
class GreedyPlacer {
 public:
  explicit GreedyPlacer(const Problem& problem)
      : problem_(problem),
        has_wishes_(problem.has_wishes()),
        agendas_(problem),
        orders_(problem),
        placements_(problem.meetings.size()),
        seats_(problem.meetings.size()) {
    for (const MeetingId id : problem.meetings.ids())
      candidates_.push_back(candidates_of(problem, problem.meetings[id], problem_.meetings[id].bonuses));
    if (problem.has_incumbents) charge_for_displacing();
    leads_ = leads_of(problem);
    for (const MeetingId id : problem.meetings.ids()) {
      for (Candidate& candidate : candidates_[id]) candidate.lead = leads_[id].at(candidate.start);
    }
    for (std::vector<Candidate>& candidates : candidates_)
      std::ranges::stable_sort(candidates, std::greater{}, &Candidate::promise);
  }

  Placements place() {
    std::priority_queue<Option> queue;
    const auto enqueue = [&](MeetingId id) {
      // A pin is booked first, in the hope that the meetings before it will fit.
      if (placements_[id].start || (!problem_.meetings[id].pinned && orders_.awaited_by(id, placements_))) return;
      if (const std::optional<Option> option = best_option(id)) queue.push(*option);
    };
    for (const MeetingId id : problem_.meetings.ids()) enqueue(id);
    while (!queue.empty()) {
      const MeetingId id = queue.top().meeting;
      queue.pop();
      const std::optional<Option> option = placements_[id].start ? std::nullopt : best_option(id);
      if (!option) continue;
      if (!queue.empty() && *option < queue.top()) {
        queue.push(*option);
        continue;
      }
      book(*option);
      for (const OrderId order : orders_.of(id)) enqueue(problem_.orders[order].later);
    }
    orders_.leave_out_followers(placements_);
    seat_guests();
    return std::move(placements_);
  }

 private:
  struct Option {
    Utility gain = 0;
    MeetingId meeting;
    Candidate candidate;
    std::vector<Applicant> chosen;

    bool operator<(const Option& other) const {
      return std::pair(gain, other.meeting) < std::pair(other.gain, meeting);
    }
  };

  // In a re-plan, a meeting whose turn comes early would otherwise take the old place of a later one for nothing.
  void charge_for_displacing() {
    Agendas before(problem_);
    for (const MeetingId id : problem_.meetings.ids()) {
      const auto is_old = [&](const Candidate& candidate) {
        return candidate.start == problem_.meetings[id].bonuses.previous &&
               candidate.room == problem_.meetings[id].bonuses.previous_room;
      };
      if (const auto old = std::ranges::find_if(candidates_[id], is_old); old != candidates_[id].end())
        before.book(id, bare_placement(problem_.meetings[id], old->start, old->room));
    }
    for (const MeetingId id : problem_.meetings.ids()) {
      const Problem::Meeting& meeting = problem_.meetings[id];
      for (Candidate& candidate : candidates_[id]) {
        if (candidate.start == problem_.meetings[id].bonuses.previous &&
            candidate.room == problem_.meetings[id].bonuses.previous_room)
          continue;
        Utility dearest = 0;
        const auto note = [&](const Obstacles& obstacles) {
          for (const Obstacles::Clash& clash : obstacles.clashes)
            dearest = std::max(dearest, problem_.meetings[MeetingId(clash.meeting)].bonuses.for_staying);
        };
        for (const Attendee& attendee : meeting.attendees) {
          if (!attendee.optional) note(before.obstacles(id, attendee, candidate.start));
        }
        if (candidate.room != kNoRoom) note(before.obstacles(id, room_of(meeting, candidate), candidate.start, 0));
        candidate.bonus -= dearest;
      }
    }
  }

  std::optional<Option> best_option(MeetingId id) {
    const Problem::Meeting& meeting = problem_.meetings[id];
    std::vector<Candidate>& candidates = candidates_[id];
    const auto fits = [&](const Candidate& candidate) {
      return agendas_.admits(meeting, candidate) && orders_.broken_by(id, candidate.start, placements_).empty();
    };
    candidates.erase(candidates.begin(), std::ranges::find_if(candidates, fits));
    if (!has_wishes_ && meeting.seats.empty())
      return candidates.empty()
                 ? std::nullopt
                 : std::optional(Option{candidates.front().score() + leads_[id].precedence, id, candidates.front()});
    std::erase_if(candidates, std::not_fn(fits));
    std::optional<Option> best;
    for (const Candidate& candidate : candidates) {
      Utility gain = candidate.score();
      for (const Attendee& attendee : meeting.attendees) {
        if (!attendee.optional)
          gain -= added_discomfort(agendas_.of(attendee.person), meeting.span_at(candidate.start), id.value);
      }
      std::vector<Applicant> chosen = best_members(id, candidate.start);
      gain += leads_[id].precedence + total_merit(chosen);
      if (gain > 0 && (!best || gain + candidate.lead > best->gain + best->candidate.lead))
        best = {gain, id, candidate, std::move(chosen)};
    }
    return best;
  }

  // The members to choose. Their merits add up to what they change in the candidate's score, which counts the keenest.
  std::vector<Applicant> best_members(MeetingId id, Slot start) const {
    const Problem::Meeting& meeting = problem_.meetings[id];
    if (meeting.seats.empty()) return {};
    std::vector<Applicant> keenest;
    std::vector<Applicant> best;
    for (std::size_t party = 0; party < meeting.attendees.size(); ++party) {
      const Attendee& member = meeting.attendees[party];
      const Utility value = member.pools != 0 ? open_value(problem_, meeting, member, start) : 0;
      if (value > 0) keenest.push_back({value, party, member.pools});
      if (value == 0 || !agendas_.of(member.person).admits({meeting.span_at(start)})) continue;
      const Utility cost = added_discomfort(agendas_.of(member.person), meeting.span_at(start), id.value) +
                           problem_.meetings[id].bonuses.cost_of_newcomer(party) +
                           problem_.people[member.person].days.comfort.cost_of_choosing(
                               agendas_.chosen_time(member.person), meeting.length);
      best.push_back({value - cost, party, member.pools});
    }
    fill_pools(meeting.seats, keenest);
    if (fill_pools(meeting.seats, best) && !best.empty()) best.front().merit -= total_merit(keenest);
    return best;
  }

  void book(const Option& option) {
    const MeetingId id = option.meeting;
    placements_[id] = bare_placement(problem_.meetings[id], option.candidate.start, option.candidate.room);
    for (const Applicant& member : option.chosen)
      std::erase(placements_[id].absent, problem_.meetings[id].attendees[member.party].person);
    placements_[id].further_rooms = agendas_.free_further_rooms(problem_.meetings[id], option.candidate.start).value();
    seats_[id] = option.candidate.seats;
    agendas_.book(id, placements_[id]);
  }

  void seat_guests() {
    struct Guest {
      Preference value;
      MeetingId meeting;
      PersonId person;
    };
    std::vector<Guest> guests;
    for (const MeetingId id : problem_.meetings.ids()) {
      for (const Attendee& attendee : problem_.meetings[id].attendees) {
        if (attendee.is_guest() && placements_[id].start)
          guests.push_back(
              {open_value(problem_, problem_.meetings[id], attendee, *placements_[id].start), id, attendee.person});
      }
    }
    std::ranges::stable_sort(guests, std::greater{}, &Guest::value);
    for (const Guest& guest : guests) {
      const Span span = problem_.meetings[guest.meeting].span_at(*placements_[guest.meeting].start);
      Agenda& agenda = agendas_.of(guest.person);
      if (guest.value == 0 || seats_[guest.meeting] == 0 || !agenda.admits({span}) ||
          added_discomfort(agenda, span, guest.meeting.value) >= guest.value)
        continue;
      --seats_[guest.meeting];
      agenda.add(span, guest.meeting.value);
      std::erase(placements_[guest.meeting].absent, guest.person);
    }
  }

  const Problem& problem_;
  bool has_wishes_;
  Agendas agendas_;
  Orders orders_;
  IdVector<MeetingId, std::vector<Candidate>> candidates_;  // Best first, by preference and bonus.
  Placements placements_;
  IdVector<MeetingId, int> seats_;
  IdVector<MeetingId, Lead> leads_;
};

}  // namespace

Placements place_greedily(const Problem& problem) { return GreedyPlacer(problem).place(); }

Placement bare_placement(const Problem::Meeting& meeting, Slot start, int room) {
  Placement placement{.start = start};
  if (room != kNoRoom) placement.room = room_of(meeting, {.room = room});
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.optional) placement.absent.push_back(attendee.person);
  }
  std::ranges::sort(placement.absent);
  return placement;
}

}  // namespace almanac
