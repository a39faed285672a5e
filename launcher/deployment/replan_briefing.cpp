#include "launcher/deployment/replan_briefing.hpp"

#include "common/problem/panels.hpp"
#include "common/problem/rules/pools.hpp"
#include "common/replan/keeping.hpp"
#include "common/runtime/conversions.hpp"
#include "proto/negotiation.pb.h"

namespace almanac {
namespace {

// Whether someone can still come is for their own host to say, which may know other hours and rules than the plan.
Problem as_if_all_could_come(Problem problem) {
  for (Problem::Person& person : problem.people) {
    person.busy.clear();
    person.days = {.exclusions = person.days.exclusions};
  }
  for (Problem::Room& room : problem.rooms) room.busy.clear();
  for (const MeetingId id : problem.meetings.ids()) {
    const std::optional<Slot> start = problem.previous[id].start;
    for (Attendee& attendee : problem.meetings[id].attendees) {
      if (!start || value_at(attendee.offers, *start) > 0) continue;
      std::erase_if(attendee.offers, [&](const Offer& offer) { return offer.start == start; });
      attendee.offers.insert(std::ranges::lower_bound(attendee.offers, *start, {}, &Offer::start), {*start, 1});
    }
  }
  return problem;
}

}  // namespace

ReplanBriefing::ReplanBriefing(const Problem& problem, const IdVector<MeetingId, ReplanBonuses>& bonuses,
                               const AddressMap& addresses)
    : problem_(problem), bonuses_(bonuses), addresses_(addresses), claims_(problem.meetings.size()) {
  std::uint32_t position = 0;
  for (const MeetingId id : in_order_of_claim(problem)) claims_[id] = position++;
  if (!problem.previous.empty() && !problem.opens_all) outset_ = outset_of(as_if_all_could_come(problem));
}

void ReplanBriefing::add_to(proto::NodeConfig& config) const {
  config.set_may_be_mended(std::ranges::any_of(problem_.meetings, may_need_mending) || follows_choices(problem_));
  if (!config.may_be_mended() && (problem_.opens_all || (!outset_ && !config.has_plan()))) return;
  if (config.has_synchronizer()) add_claims(*config.mutable_synchronizer());
  std::map<MeetingId, bool> is_told_all;
  for (proto::KnownMeeting& known : *config.mutable_meetings()) {
    const MeetingId id = AddressMap::meeting(Address(known.event()));
    known.set_claim(claims_[id]);
    is_told_all[id] = false;
  }
  if (!outset_) return;
  for (const proto::EventShare& event : config.events())
    is_told_all[AddressMap::meeting(Address(event.address()))] = true;
  for (const MeetingId id : IdRange<MeetingId>{config.has_synchronizer() ? addresses_.meetings : 0})
    is_told_all[id] = true;
  std::set<Address> owners;
  for (const proto::OwnerShare& owner : config.owners()) owners.emplace(owner.address());
  proto::Places& places = *config.mutable_places();
  for (const auto& [id, all] : is_told_all) *places.add_places() = place_of(id, owners, all);
}

void ReplanBriefing::add_claims(proto::SynchronizerShare& hub) const {
  hub.set_opens_all(problem_.opens_all);
  for (const MeetingId id : problem_.meetings.ids()) {
    const Problem::Meeting& meeting = problem_.meetings[id];
    proto::SynchronizerShare::Claim& claim = *hub.add_claims();
    claim.set_rank(meeting.rank);
    claim.set_is_pinned(meeting.has_a_pins_claim());
    claim.set_is_firm(meeting.moves == Moves::never);
    claim.set_is_a_must(meeting.is_a_must);
    claim.set_worth(bonuses_[id].for_a_place);
    claim.set_only_guests(meeting.headcount() == 0 && meeting.with_chosen_of.empty());
    for (const MeetingId source : meeting.with_chosen_of.meetings)
      claim.add_with_chosen_of(AddressMap::address(source).value);
    for (const PersonId person : meeting.with_chosen_of.earlier)
      claim.add_chosen_earlier(addresses_.address(person).value);
    if (!meeting.with_chosen_of.empty())
      claim.set_own_seats(seats_in(meeting.seats) - meeting.seats[pool_of_the_chosen(meeting)]);
    if (std::ranges::any_of(meeting.attendees, &Attendee::is_guest) && (claim.only_guests() || !meeting.rooms.empty()))
      claim.set_attendees(meeting.attendees.size());
    for (std::size_t nth = 0; claim.attendees() > 0 && nth < meeting.remote.size(); ++nth) {
      if (meeting.remote[nth] > 0)
        (*claim.mutable_remote())[addresses_.address(meeting.rooms[nth]).value] = meeting.remote[nth];
    }
  }
  for (const Problem::Room& room : problem_.rooms) hub.add_capacities(room.capacity);
  for (const Order& order : problem_.orders) {
    proto::SynchronizerShare::Order& terms = *hub.add_order_terms();
    terms.set_earlier(order.earlier.value);
    terms.set_later(order.later.value);
    *terms.mutable_gap() = to_message(order.gap);
  }
}

// A host of neither the meeting nor the synchronizer is told the start only if one of its own has the meeting, or is
// absent from it.
proto::Places::Place ReplanBriefing::place_of(MeetingId id, const std::set<Address>& owners, bool is_told_all) const {
  const Placement& kept = outset_->kept[id];
  proto::Places::Place place;
  place.set_event(AddressMap::address(id).value);
  if (kept.standing) place.set_standing(*kept.standing);
  if (is_told_all && !kept.is_due) place.set_reason(proto::NOT_DUE);
  place.set_is_open(is_told_all && outset_->open.contains(id));
  if (!kept.start) return place;
  bool has_someone_here = false;
  for (const Attendee& attendee : problem_.meetings[id].attendees) {
    const Address person = addresses_.address(attendee.person);
    const bool comes = kept.includes(attendee.person);
    has_someone_here = has_someone_here || (attendee.pools == 0 && owners.contains(person));
    if (comes && owners.contains(person)) place.add_booked(person.value);
    if (!is_told_all) continue;
    if (!comes) place.add_absent(person.value);
    if (!comes && !attendee.optional) place.add_excused(person.value);
    if (attendee.pools != 0) place.add_members(person.value);
    if (attendee.pools != 0 && comes) place.add_chosen(person.value);
  }
  for (const RoomId room : kept.all_rooms()) {
    if (owners.contains(addresses_.address(room))) place.add_booked(addresses_.address(room).value);
  }
  if (!is_told_all && !has_someone_here && place.booked().empty()) return place;
  place.set_start(*kept.start);
  if (kept.room) place.set_room(addresses_.address(*kept.room).value);
  for (const RoomId room : kept.further_rooms) place.add_further_rooms(addresses_.address(room).value);
  return place;
}

}  // namespace almanac
