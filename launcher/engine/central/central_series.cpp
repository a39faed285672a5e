#include "launcher/engine/central/central_series.hpp"

#include "agents/series/owner_folder.hpp"
#include "agents/series/passes.hpp"
#include "agents/strategies/standing_bonuses.hpp"
#include "common/problem/agendas.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/lists.hpp"
#include "launcher/engine/division/agent_configs.hpp"

namespace almanac {
namespace {

// In the order of `parties_of`.
std::vector<Address> addresses_of(const Problem::Meeting& meeting, const AddressMap& addresses) {
  std::vector<Address> parties =
      mapped(meeting.attendees, [&](const Attendee& one) { return addresses.address(one.person); });
  for (const RoomId room : meeting.rooms) parties.push_back(addresses.address(room));
  return parties;
}

// A pass as a problem, put together from what each agent would know in it. It has a meeting for each entry.
class FoldedProblem {
 public:
  FoldedProblem(const Problem& whole, const proto::NodeConfig& config, const proto::Pass& pass,
                const std::vector<OwnerFolder>& folders, const AddressMap& addresses)
      : problem{.calendar = calendar_of(pass, whole.calendar), .travel = whole.travel, .has_incumbents = true},
        addresses_(addresses) {
    for (const OwnerFolder& folder : folders) {
      const proto::OwnerShare& share = shares_.emplace_back(folder.fold(pass));
      std::vector<Slot> busy(share.busy().begin(), share.busy().end());
      if (const Address owner(share.address()); addresses.is_room(owner)) {
        problem.rooms.push_back(
            {share.id(), whole.rooms[addresses.room(owner)].capacity, std::move(busy), days_of(share)});
      } else {
        problem.people.push_back({.key = share.id(), .busy = std::move(busy), .days = days_of(share)});
      }
    }
    std::map<MeetingId, MeetingId> folded_id;
    for (const proto::Pass::Entry& entry : pass.entries()) {
      const MeetingId id = AddressMap::meeting(Address(entry.event()));
      folded_id[id] = MeetingId(problem.meetings.size());
      add(whole.meetings[id], fold_event(config.events(static_cast<int>(id.value)), pass, entry, whole.calendar));
    }
    for (const OrderId id : whole.orders.ids()) {
      const Order& order = whole.orders[id];
      const proto::Pass::Entry* later = entry_of(pass, AddressMap::address(order.later).value);
      if (later != nullptr && is_in(addresses.address(id).value, later->orders()))
        problem.orders.push_back({folded_id[order.earlier], folded_id[order.later], order.gap});
    }
  }

  Problem problem;

 private:
  void add(const Problem::Meeting& whole, const proto::EventShare& share) {
    Problem::Meeting meeting{whole.key, whole.length, whole.location, whole.attendees, whole.rooms, whole.seats};
    if (share.has_pinned()) meeting.pinned = share.pinned();
    meeting.remote = whole.remote;
    meeting.panel = whole.panel;
    meeting.further_rooms = whole.further_rooms;
    meeting.previous_further_rooms = whole.previous_further_rooms;
    const std::vector<Address> parties = addresses_of(meeting, addresses_);
    ExceptionCosts costs{share.for_an_exception(), share.occurrences()};
    for (std::size_t party = 0; party < parties.size(); ++party) {
      const auto& invitations = shares_[parties[party].value - 1 - addresses_.meetings].invitations();
      const auto& invitation = *std::ranges::find(invitations, share.address(), &proto::OwnerShare::Invitation::event);
      if (party < meeting.attendees.size()) meeting.attendees[party].offers = offers_of(invitation);
      costs.misses.push_back(misses_in(invitation));
    }
    Bonuses& bonuses = meeting.bonuses = {
        .for_staying = share.for_staying(), .for_a_place = share.for_a_place(), .stated = share.for_a_place()};
    proto::StandingTime previous;
    if (share.has_previous()) previous.set_start(share.previous());
    previous.set_room(share.previous_room());
    *previous.mutable_chosen() = share.previous_chosen();
    aim_at(previous, parties, bonuses);
    std::vector<Candidate> candidates = candidates_of(problem, meeting);
    if (costs.each > 0) weigh_exceptions(costs, parties_of(problem, meeting), meeting.seats, bonuses, candidates);
    problem.meetings.push_back(std::move(meeting));
  }

  const AddressMap& addresses_;
  std::vector<proto::OwnerShare> shares_;  // Of the people, and then the rooms.
};

proto::Outcome outcome_of(const Problem::Meeting& meeting, const Placement& placement, const AddressMap& addresses) {
  proto::Outcome outcome;
  if (placement.start) outcome.set_start(*placement.start);
  if (placement.room) outcome.set_room(addresses.address(*placement.room).value);
  for (const RoomId room : placement.further_rooms) outcome.add_further_rooms(addresses.address(room).value);
  for (const Attendee& attendee : meeting.attendees) {
    if (attendee.pools != 0 && placement.includes(attendee.person))
      outcome.add_members(addresses.address(attendee.person).value);
  }
  return outcome;
}

StandingTimes settle(const proto::Pass& pass, const Problem& folded, const Placements& placements,
                     const Calendar& calendar, const AddressMap& addresses, std::vector<OwnerFolder>& folders) {
  const Agendas agendas(folded, placements);
  for (std::size_t owner = 0; owner < folders.size(); ++owner) {
    std::map<std::uint32_t, Slot> booked;
    for (const Agenda::Booking& booking :
         (owner < addresses.people ? agendas.of(PersonId(owner)) : agendas.of(RoomId(owner - addresses.people)))
             .bookings())
      booked[pass.entries(static_cast<int>(booking.meeting)).event()] = booking.span.start;
    folders[owner].note_result(pass, booked);
  }
  std::map<std::uint32_t, proto::Outcome> outcomes;
  for (const MeetingId id : folded.meetings.ids())
    outcomes[pass.entries(static_cast<int>(id.value)).event()] =
        outcome_of(folded.meetings[id], placements[id], addresses);
  return standing_times_of(pass, calendar, [&](std::uint32_t event) { return outcomes[event]; });
}

}  // namespace

void place_in_passes(const CentralSolver& solver, const Problem& problem, RunRequest request,
                     const Environment& environment, Solution& solution) {
  const AgentConfigs configs(problem, request.settings, request.seed);
  const AddressMap& addresses = configs.address_map();
  const proto::NodeConfig config = configs.config_for_all();
  std::vector<OwnerFolder> folders;
  for (const proto::OwnerShare& share : config.owners()) folders.emplace_back(share, problem.calendar);

  RunRequest in_a_pass{request.settings, request.seed, request.hosting};
  request.settings.set_time_limit_seconds(request.settings.time_limit_seconds() / 2);
  in_a_pass.settings.set_time_limit_seconds(request.settings.time_limit_seconds() / std::max(1, config.passes_size()));
  StandingTimes times;
  bool cut_short = false;
  for (const proto::Pass& pass : config.passes()) {
    const FoldedProblem folded(problem, config, pass, folders, addresses);
    Solution standing;
    solver.place(folded.problem, in_a_pass, environment, standing);
    cut_short = cut_short || standing.cut_short;
    times.merge(settle(pass, folded.problem, standing.meetings, problem.calendar, addresses, folders));
  }

  Problem steered = problem;
  steered.has_incumbents = true;
  for (const auto& [event, time] : times) {
    const MeetingId id = AddressMap::meeting(Address(event));
    aim_at(time, addresses_of(problem.meetings[id], addresses), steered.meetings[id].bonuses);
    for (const RoomId room : time.is_new() ? possible_rooms(problem.meetings[id]) : std::vector<RoomId>()) {
      if (is_in(addresses.address(room).value, time.chosen()))
        steered.meetings[id].previous_further_rooms.push_back(room);
    }
    for (Attendee& attendee : time.is_due() ? std::span<Attendee>() : steered.meetings[id].attendees)
      attendee.offers.clear();
  }
  request.warm_start.reset();  // It may have other standing times.
  solver.place(steered, request, environment, solution);
  solution.cut_short = solution.cut_short || cut_short;
  for (const auto& [event, time] : times) {
    Placement& placement = solution.meetings[AddressMap::meeting(Address(event))];
    placement.is_due = time.is_due();
    if (time.has_position()) placement.standing = time.position();
  }
}

}  // namespace almanac
