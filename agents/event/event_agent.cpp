#include "agents/event/event_agent.hpp"

#include <algorithm>

#include "agents/strategies/standing_bonuses.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

template <class Slots>
bool strictly_ascending(const Slots& slots) {
  return std::adjacent_find(slots.begin(), slots.end(), std::greater_equal{}) == slots.end();
}

void vet(const proto::Preferences& preferences, const EventBrief& brief, Role role) {
  demand(preferences.starts_size() == preferences.values_size(), "starts and values differ in number");
  demand(is_person(role) ? preferences.busy().empty() : preferences.starts().empty(), "it does not fit the role");
  demand(strictly_ascending(preferences.starts()) && strictly_ascending(preferences.busy()),
         "the slots are out of order");
  for (const Slot slot : preferences.busy()) demand(brief.calendar.holds(slot, 1), "a slot is outside the calendar");
  for (const Slot start : preferences.starts())
    demand(brief.calendar.holds(start, brief.length), "a start is outside the calendar");
  for (const Preference value : preferences.values())
    demand(value > 0 && value <= kFullPreference, "a value is out of range");
}

}  // namespace

void EventAgent::RollCall::tick(std::size_t party) {
  demand(!heard[party], "it was said before");
  heard[party] = true;
  --missing;
}

EventAgent::EventAgent(const proto::EventShare& share, const proto::Settings& settings, const Calendar& calendar,
                       const Strategy& strategy, const Absentees& absent)
    : brief_{.settings = settings, .calendar = calendar, .length = share.length(), .seed = share.seed()},
      strategy_(strategy) {
  brief_.terms.for_staying = share.for_staying();
  brief_.terms.for_a_place = share.for_a_place();
  brief_.terms.for_nearness = share.for_nearness();
  brief_.terms.slots_per_day = calendar.slots_per_day;
  brief_.terms.stated = share.stated_bonus();
  brief_.terms.takes_turns = share.takes_turns();
  awaits_the_chosen_ = share.has_awaited_pool();
  brief_.terms.lead = {share.lead_worth(), share.precedence(), {share.dead_ends().begin(), share.dead_ends().end()}};
  if (share.has_pinned()) brief_.terms.pinned = share.pinned();
  if (share.has_standing()) outcome_.set_standing(*(standing_ = share.standing()));
  if (share.has_only_start()) only_start_ = share.only_start();
  if (share.has_earliest()) allowed_starts_ = {share.earliest(), share.latest()};
  if (share.has_previous()) brief_.terms.previous = previous_start_ = share.previous();
  brief_.seats.assign(share.seats().begin(), share.seats().end());
  awaits_standing_ = share.is_occurrence();
  exceptions_ = {share.for_an_exception(), share.occurrences()};
  bool needs_room = false;
  for (const proto::EventShare::Party& party : share.parties()) {
    const Address address(party.address());
    const auto role = static_cast<Role>(party.role());
    needs_room = needs_room || role == Role::room;
    if (!absent.contains(address)) {
      add_party(party, share);
    } else if ((role == Role::optional || role == Role::member) && !party.is_a_room()) {
      missing_people_.push_back(address);
    } else if (role == Role::required || role == Role::follows) {
      lacks_party_ = true;
    }
    if (role == Role::member && !party.is_a_room()) members_.push_back(address);
  }
  brief_.attendees += seats_in(brief_.seats);
  lacks_party_ = lacks_party_ ||
                 std::ranges::count(brief_.parties, Role::member, &Party::role) < seats_in(brief_.seats) ||
                 brief_.attendees == 0 || (needs_room && !is_in(Role::room, brief_.parties, &Party::role));
}

void EventAgent::add_party(const proto::EventShare::Party& party, const proto::EventShare& share) {
  const auto role = static_cast<Role>(party.role());
  const std::size_t position = brief_.parties.size();
  if (party.address() == share.previous_room()) brief_.terms.previous_room = static_cast<int>(position);
  if (is_in(party.address(), share.previous_chosen())) brief_.terms.previous_chosen.push_back(position);
  if (role == Role::optional && party.is_dispensable()) excusable_.push_back(position);
  brief_.addresses.emplace_back(party.address());
  brief_.parties.push_back({.role = role,
                            .capacity = party.capacity(),
                            .pools = static_cast<PoolSet>(party.pools()),
                            .is_a_room = party.is_a_room()});
  brief_.attendees += is_person(role) && role != Role::member ? 1 : 0;
}

void EventAgent::start(Outbox& out) {
  phase_ = Gathering{RollCall(brief_.parties.size())};
  if (exceptions_.each > 0) exceptions_.misses.resize(brief_.parties.size());
  if (brief_.parties.empty() && !awaits_standing_) get_ready(out);
}

void EventAgent::receive(Address from, const proto::Message& message, Outbox& out) {
  if (auto* negotiating = std::get_if<Negotiating>(&phase_)) return negotiate(*negotiating, from, message, out);
  if (auto* gathering = std::get_if<Gathering>(&phase_))
    return from == kSynchronizer ? take_standing_time(*gathering, message, out)
                                 : gather(*gathering, party_at(from), message, out);
  if (auto* clearing = std::get_if<Clearing>(&phase_)) return clear(*clearing, party_at(from), message, out);
  auto* confirming = std::get_if<Confirming>(&phase_);
  demand(confirming != nullptr, "the event has finished");
  confirm(*confirming, party_at(from), message, out);
}

std::size_t EventAgent::party_at(Address address) const {
  const std::size_t party = first_not_below(brief_.addresses, address.value, &Address::value);
  demand(party < brief_.addresses.size() && brief_.addresses[party] == address,
         "the sender is no party to this meeting");
  return party;
}

void EventAgent::gather(Gathering& phase, std::size_t party, const proto::Message& message, Outbox& out) {
  demand(message.has_preferences(), "the set-up is not over");
  const proto::Preferences& preferences = message.preferences();
  vet(preferences, brief_, brief_.parties[party].role);
  std::vector<Miss> misses = misses_in(preferences);
  demand(std::ranges::all_of(misses, [&](const Miss& miss) { return miss.occurrence < limits::kOccurrences; }) &&
             strictly_ascending(misses),
         "the misses are out of range or order");
  phase.roll.tick(party);
  if (exceptions_.each > 0) exceptions_.misses[party] = std::move(misses);
  distorted_ = distorted_ || preferences.distorted();
  std::vector<Offer>& offers = brief_.parties[party].offers;
  offers.reserve(preferences.starts_size());
  for (int i = 0; i < preferences.starts_size(); ++i) offers.push_back({preferences.starts(i), preferences.values(i)});
  brief_.parties[party].busy.assign(preferences.busy().begin(), preferences.busy().end());
  if (phase.roll.missing == 0 && !awaits_standing_) get_ready(out);
}

void EventAgent::take_standing_time(Gathering& phase, const proto::Message& message, Outbox& out) {
  demand(message.has_standing_time() && awaits_standing_, "the set-up is not over");
  const proto::StandingTime& standing = message.standing_time();
  awaits_standing_ = false;
  is_due_ = standing.is_due();
  if (standing.has_position()) outcome_.set_standing(*(standing_ = standing.position()));
  aim_at(standing, brief_.addresses, brief_.terms);
  if (phase.roll.missing == 0) get_ready(out);
}

void EventAgent::list_candidates() {
  std::vector<Candidate> starts = possible_starts(brief_.parties, only_start_ ? only_start_ : brief_.terms.pinned);
  if (allowed_starts_)
    std::erase_if(starts, [&](const Candidate& one) {
      return one.start < allowed_starts_->first || one.start > allowed_starts_->second;
    });
  can_stay_ = previous_start_ && std::ranges::binary_search(starts, *previous_start_, {}, &Candidate::start);
  const std::vector<int> rooms = rooms_among(brief_.parties);
  if (excusable_.empty() && strategy_.shortlists_rooms && RoomShortlist::is_worthwhile(starts.size(), rooms.size())) {
    shortlist_ = std::make_unique<RoomShortlist>(brief_, std::move(starts));
    brief_.shortlist = shortlist_.get();
  } else {
    brief_.candidates =
        candidates_in(rooms, starts, brief_.parties, brief_.calendar, brief_.length, brief_.terms, brief_.seats);
  }
}

void EventAgent::keep_the_fullest_starts() {
  const auto who_could_come = [&](const Candidate& candidate) {
    const auto offers_it = [&](std::size_t party) {
      return value_at(brief_.parties[party].offers, candidate.start) > 0;
    };
    return std::min<std::ptrdiff_t>(candidate.seats, std::ranges::count_if(excusable_, offers_it));
  };
  const auto most = who_could_come(std::ranges::max(brief_.candidates, {}, who_could_come));
  std::erase_if(brief_.candidates, [&](const Candidate& candidate) { return who_could_come(candidate) < most; });
}

void EventAgent::get_ready(Outbox& out) {
  if (!is_due_) return abort(proto::NOT_DUE, out);
  if (awaits_the_chosen_) return abort(proto::EARLIER_LEFT_OUT, out);
  if (lacks_party_) return abort(proto::PARTY_MISSING, out);
  list_candidates();
  if (brief_.candidates.empty()) return abort(proto::NO_COMMON_START, out);
  if (!excusable_.empty()) keep_the_fullest_starts();
  if (exceptions_.each > 0)
    weigh_exceptions(std::exchange(exceptions_, {}), brief_.parties, brief_.seats, brief_.terms, brief_.candidates);
  for (Candidate& candidate : brief_.candidates) candidate.lead = brief_.terms.lead.at(candidate.start);
  for (Party& party : brief_.parties) {
    if (party.role != Role::optional && party.role != Role::member && !(shortlist_ && party.role == Role::room))
      party = {.role = party.role, .capacity = party.capacity};
  }
  proto::Ready& ready = *out.send(kSynchronizer, 0).mutable_ready();
  ready.set_top_utility(std::ranges::max(brief_.candidates, {}, &Candidate::utility).utility);
  ready.set_distorted(distorted_);
  ready.set_top_bonus(std::ranges::max(brief_.candidates, {}, &Candidate::bonus).bonus);
  ready.set_stated_bonus(brief_.terms.stated);
  ready.set_precedence(brief_.terms.lead.precedence);
  ready.set_attendees(brief_.attendees);
  const Candidate& keenest = *std::ranges::max_element(brief_.candidates, {}, &Candidate::bonus);
  ready.set_is_anchored(keenest.start == brief_.terms.previous && brief_.terms.for_staying > ready.top_utility());
  phase_ = Negotiating{strategy_.make_event_side(brief_)};
}

void EventAgent::abort(proto::Reason reason, Outbox& out) {
  out.send(brief_.addresses, 0).mutable_abort()->set_reason(reason);
  proto::Abort& word = *out.send(kSynchronizer, 0).mutable_abort();
  word.set_reason(reason);
  word.set_distorted(distorted_);
  phase_ = Finished{};
}

void EventAgent::negotiate(Negotiating& phase, Address from, const proto::Message& message, Outbox& out) {
  if (from != kSynchronizer) {
    phase.side->hear_party(party_at(from), message, out);
  } else {
    demand(!phase.finish, "the negotiation is over");
    if (!message.has_finish()) return phase.side->hear_synchronizer(message, out);
    phase.finish = message;
  }
  if (!phase.finish || phase.side->is_running_ahead()) return;
  std::optional<Choice> choice = phase.side->conclude(phase.finish->finish());
  chosen_ = phase.side->chosen(phase.finish->finish());
  conclude(std::ssize(chosen_) == seats_in(brief_.seats) ? std::move(choice) : std::nullopt, phase.finish->round(),
           out);
}

// Awaits either the parties that speak for earlier meetings, or all the others.
EventAgent::RollCall EventAgent::roll_of(bool earlier_meetings) const {
  RollCall roll(brief_.parties.size());
  for (std::size_t party = 0; party < brief_.parties.size(); ++party) {
    if ((brief_.parties[party].role == Role::follows) != earlier_meetings) roll.tick(party);
  }
  return roll;
}

// Orders form no cycle, so the meetings that follow none announce at once, and the rest in turn.
void EventAgent::conclude(std::optional<Choice> choice, std::uint32_t round, Outbox& out) {
  if (!brief_.follows_another()) return announce(choice, round, out);
  std::vector<Address> orders;
  for (std::size_t party = 0; party < brief_.parties.size(); ++party) {
    if (brief_.parties[party].role == Role::follows) orders.push_back(brief_.addresses[party]);
  }
  proto::Finish& finish = *out.send(orders, round).mutable_finish();
  if (choice) finish.set_start(brief_.candidates[choice->candidate].start);
  phase_ = Clearing{roll_of(true), round, std::move(choice)};
}

void EventAgent::clear(Clearing& phase, std::size_t party, const proto::Message& message, Outbox& out) {
  demand(message.has_confirm(), "the negotiation is over");
  phase.roll.tick(party);
  follows_one_left_out_ = follows_one_left_out_ || (phase.choice && !message.confirm().attends());
  if (phase.roll.missing == 0) announce(follows_one_left_out_ ? std::nullopt : phase.choice, phase.round, out);
}

google::protobuf::RepeatedField<std::uint32_t> EventAgent::further_rooms() const {
  google::protobuf::RepeatedField<std::uint32_t> rooms;
  for (const std::size_t member : chosen_) {
    if (brief_.parties[member].is_a_room) rooms.Add(brief_.addresses[member].value);
  }
  return rooms;
}

void EventAgent::announce(const std::optional<Choice>& choice, std::uint32_t round, Outbox& out) {
  const std::size_t parties = brief_.parties.size();
  Confirming phase{roll_of(false), round, std::nullopt, std::vector<bool>(parties)};
  if (choice) {
    const Candidate& place = phase.place.emplace(brief_.candidates[choice->candidate]);
    std::vector<std::size_t> guests = choice->guests ? *choice->guests : keenest_guests(brief_.parties, place.start);
    guests.resize(std::min<std::size_t>(guests.size(), place.seats));
    for (std::size_t party = 0; party < parties; ++party)
      phase.attends[party] = is_always_needed(brief_.parties[party].role);
    for (const std::size_t guest : guests) phase.attends[guest] = true;
    for (const std::size_t member : chosen_) phase.attends[member] = true;
    if (place.room != kNoRoom) phase.attends[place.room] = true;
  }
  std::vector<Address> booked;
  std::vector<Address> released;
  for (std::size_t party = 0; party < parties; ++party) {
    if (!phase.roll.heard[party]) (phase.attends[party] ? booked : released).push_back(brief_.addresses[party]);
  }
  if (phase.place) {
    proto::Finish& finish = *out.send(booked, round).mutable_finish();
    finish.set_start(phase.place->start);
    finish.set_room(brief_.room_address(*phase.place));
    *finish.mutable_further_rooms() = further_rooms();
    if (standing_) finish.set_standing(*standing_);
  }
  out.send(released, round).mutable_finish();
  phase_ = std::move(phase);
}

void EventAgent::confirm(Confirming& phase, std::size_t party, const proto::Message& message, Outbox& out) {
  demand(message.has_confirm(), "the negotiation is over");
  const bool declines = phase.attends[party] && !message.confirm().attends();
  demand(!declines || brief_.parties[party].role == Role::optional, "a party that is needed cannot decline");
  demand(is_believable_cost(message.confirm().discomfort()), "the discomfort is out of range");
  phase.roll.tick(party);
  phase.discomfort += message.confirm().discomfort();
  if (declines) phase.attends[party] = false;
  if (phase.roll.missing > 0) return;

  proto::Outcome& outcome = *out.send(kSynchronizer, phase.round).mutable_outcome();
  outcome.set_discomfort(phase.discomfort);
  if (follows_one_left_out_) outcome.set_reason(proto::EARLIER_LEFT_OUT);
  if (const std::optional<Candidate>& place = phase.place) {
    Utility utility = place->assured;
    for (std::size_t guest = 0; guest < brief_.parties.size(); ++guest) {
      const Party& one = brief_.parties[guest];
      if ((one.role != Role::optional && one.role != Role::member) || one.is_a_room) continue;
      if (phase.attends[guest]) {
        utility += value_at(brief_.parties[guest].offers, place->start);
      } else {
        outcome.add_absent(brief_.addresses[guest].value);
        if (is_in(guest, excusable_)) outcome.add_excused(brief_.addresses[guest].value);
      }
    }
    for (const Address guest : missing_people_) outcome.add_absent(guest.value);
    for (const Address member : members_) outcome.add_members(member.value);
    outcome.set_start(place->start);
    outcome.set_room(brief_.room_address(*place));
    *outcome.mutable_further_rooms() = further_rooms();
    outcome.set_utility(utility);
  }
  outcome_.MergeFrom(outcome);
  phase_ = Finished{};
}

}  // namespace almanac
