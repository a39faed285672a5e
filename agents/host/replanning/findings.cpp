#include "agents/host/replanning/findings.hpp"

#include <fmt/core.h>

#include "agents/host/agendas/own_part.hpp"
#include "agents/host/replanning/own_agenda.hpp"
#include "agents/strategies/privacy.hpp"
#include "common/problem/rules/discomfort.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/lists.hpp"
#include "common/support/random.hpp"

namespace almanac {
namespace {

Events set_of(const google::protobuf::RepeatedField<std::uint32_t>& events) { return {events.begin(), events.end()}; }

void name_guest(proto::Guest& guest, const OwnAgenda::Invitation& invitation, const proto::OwnerShare& owner) {
  guest.set_event(invitation.event());
  guest.set_person(owner.address());
  guest.set_is_required(invitation.is_dispensable());
}

const proto::KnownMeeting& meeting_of(const OwnAgenda::Invitation& invitation, const proto::NodeConfig& config) {
  return *std::ranges::lower_bound(config.meetings(), invitation.event(), {}, &proto::KnownMeeting::event);
}

// Someone whose usual hours rule an occurrence out would miss all the others too, so its series may need a new time.
bool may_be_excused(const proto::OwnerShare& owner, const OwnAgenda::Invitation& invitation, Slot start,
                    const proto::NodeConfig& config) {
  const bool is_outside_usual_hours = !invitation.has_exceptions() &&
                                      !std::ranges::binary_search(invitation.starts(), start) &&
                                      std::ranges::lower_bound(owner.busy(), start) ==
                                          std::ranges::lower_bound(owner.busy(), start + invitation.length()) &&
                                      works_around(days_of(owner), start, calendar_of(config));
  return invitation.is_dispensable() &&
         !(is_outside_usual_hours && meeting_of(invitation, config).facts().has_series());
}

// Books the owner's meetings again, the strongest claim first, and reports those that no longer fit.
void check_places(const proto::OwnerShare& owner, const proto::NodeConfig& config, const Calendar& calendar,
                  HeldPlaces& places, proto::Findings& findings) {
  std::vector<const OwnAgenda::Invitation*> booked;
  for (const OwnAgenda::Invitation& invitation : owner.invitations()) {
    if (places.is_booked(owner.address(), invitation.event())) booked.push_back(&invitation);
  }
  std::ranges::stable_sort(booked, {}, [&](const OwnAgenda::Invitation* invitation) {
    const proto::KnownMeeting& known = meeting_of(*invitation, config);
    return std::tuple(!known.facts().has_begun(), !OwnAgenda::is_needed(*invitation), known.claim());
  });
  OwnAgenda own(owner, calendar, places, [](const OwnAgenda::Invitation& /*invitation*/) { return false; });
  for (const OwnAgenda::Invitation* invitation : booked) {
    HeldPlaces::Place& place = places.edit(invitation->event());
    if (own.obstacles(*invitation, place.start()).none()) {
      own.book(*invitation, place.start());
    } else if (OwnAgenda::is_needed(*invitation) && !may_be_excused(owner, *invitation, place.start(), config)) {
      findings.add_lost(invitation->event());
    } else {
      place.mutable_booked()->erase(std::ranges::find(place.booked(), owner.address()));
      name_guest(*findings.add_leaving(), *invitation, owner);
    }
  }
}

// What this host's people and rooms could offer each meeting besides what it has.
struct Chances {
  std::map<std::uint32_t, std::string> digests;  // By event.
  std::vector<proto::Guest> willing;             // All of them could join together.
};

bool is_willing(const OwnAgenda& own, const OwnAgenda::Invitation& invitation, Slot start) {
  if (!own.obstacles(invitation, start).none() || (invitation.has_unwarned_at() && invitation.unwarned_at() == start))
    return false;
  return invitation.is_dispensable() ||
         value_at(offers_of(invitation), start) >
             added_discomfort(own.agenda(), OwnAgenda::span_of(invitation, start), invitation.event());
}

// The meetings that require them come before those at which they are a guest.
void add_willing(const proto::OwnerShare& owner, const HeldPlaces& places, OwnAgenda& own, Chances& chances) {
  for (const proto::Role role : {proto::REQUIRED, proto::OPTIONAL}) {
    for (const OwnAgenda::Invitation& invitation : owner.invitations()) {
      const HeldPlaces::Place& place = places[invitation.event()];
      const bool is_absent = (role == proto::OPTIONAL || invitation.is_dispensable()) && place.has_start() &&
                             !is_in(owner.address(), place.booked());
      if (invitation.role() != role || !is_absent || !is_willing(own, invitation, place.start())) continue;
      own.book(invitation, place.start());
      name_guest(chances.willing.emplace_back(), invitation, owner);
      chances.digests[invitation.event()] += fmt::format("{} ", owner.address());
    }
  }
}

Chances chances_of(const proto::NodeConfig& config, const HeldPlaces& places, const Events& left_out) {
  const Calendar calendar = calendar_of(config);
  Chances chances;
  for (const proto::OwnerShare& owner : config.owners()) {
    OwnAgenda own(owner, calendar, places, OwnAgenda::any);
    add_willing(owner, places, own, chances);
    const OwnAgenda taken(owner, calendar, places, OwnAgenda::any);
    for (const OwnAgenda::Invitation& invitation : owner.invitations()) {
      for (const Slot start :
           left_out.contains(invitation.event()) ? own.starts_for(invitation) : std::vector<Slot>()) {
        if (taken.obstacles(invitation, start).none())
          chances.digests[invitation.event()] += fmt::format("{}:{} ", owner.address(), start);
      }
    }
  }
  for (auto& [event, text] : chances.digests) text = digest_of(text);
  return chances;
}

// A guest gives way to a meeting that needs them, so here no guest is in the way.
void find_rivals(const proto::OwnerShare& owner, const Calendar& calendar, const HeldPlaces& places,
                 const Events& claimants, proto::Findings& findings) {
  const OwnAgenda own(owner, calendar, places, OwnAgenda::is_needed);
  for (const OwnAgenda::Invitation& invitation : owner.invitations()) {
    if (!claimants.contains(invitation.event()) || !OwnAgenda::is_needed(invitation)) continue;
    Events holders;
    for (const Slot start : own.starts_for(invitation)) {
      const Obstacles obstacles = own.obstacles(invitation, start);
      if (obstacles.closed()) continue;
      for (const Obstacles::Clash& clash : obstacles.clashes) holders.insert(clash.meeting);
    }
    for (const std::uint32_t holder : holders) {
      proto::Findings::Rival& rival = *findings.add_rivals();
      rival.set_claimant(invitation.event());
      rival.set_holder(holder);
      rival.set_is_in_a_room(is_room(owner));
    }
  }
}

void add_edits_and_troubles(const proto::KnownMeeting& known, proto::Findings& findings) {
  const proto::MeetingFacts& facts = known.facts();
  if (!facts.held_back().empty()) findings.add_held_back(known.event());
  if (facts.deleted_by() != 0) {
    proto::Guest& deleter = *findings.add_in_doubt();
    deleter.set_event(known.event());
    deleter.set_person(facts.deleted_by());
  }
  if (facts.dragged_by().empty()) return;
  proto::Findings::Drag& drag = *findings.add_drags();
  drag.set_event(known.event());
  drag.set_start(facts.dragged_to());
}

void find_taken(const proto::OwnerShare& owner, const OwnAgenda& own, const HeldPlaces& previous, const Events& moved,
                proto::Findings& findings) {
  for (const OwnAgenda::Invitation& invitation : owner.invitations()) {
    const std::uint32_t event = invitation.event();
    if (moved.contains(event) && OwnAgenda::is_needed(invitation) && previous.is_booked(owner.address(), event) &&
        !own.obstacles(invitation, previous[event].start()).none())
      findings.add_taken(event);
  }
}

}  // namespace

proto::Findings findings_of(const proto::NodeConfig& config, HeldPlaces& places, const proto::Step::Survey& survey) {
  const Calendar calendar = calendar_of(config);
  const HeldPlaces previous(config);
  const Events claimants = set_of(survey.claimants());
  const Events moved = set_of(survey.moved());
  const Events left_out = set_of(survey.left_out());
  proto::Findings findings;
  for (const proto::OwnerShare& owner : config.owners()) {
    check_places(owner, config, calendar, places, findings);
    if (!claimants.empty()) find_rivals(owner, calendar, places, claimants, findings);
    if (!moved.empty())
      find_taken(owner, OwnAgenda(owner, calendar, places, OwnAgenda::any), previous, moved, findings);
  }
  for (const proto::KnownMeeting& known : config.meetings()) add_edits_and_troubles(known, findings);
  const Chances chances = chances_of(config, places, left_out);
  const auto is_new = [&](std::uint32_t event) {
    return chances.digests.contains(event) && chances.digests.at(event) != places[event].passed_over();
  };
  for (const proto::Guest& guest : chances.willing) {
    if (guest.is_required() || is_new(guest.event())) *findings.add_willing() = guest;
  }
  for (const std::uint32_t event : left_out) {
    if (is_new(event)) findings.add_hopeful(event);
  }
  return findings;
}

void note_chances(const proto::NodeConfig& config, HeldPlaces& places, const Events& left_out) {
  Chances chances = chances_of(config, places, left_out);
  for (const proto::KnownMeeting& known : config.meetings())
    places.edit(known.event()).set_passed_over(chances.digests[known.event()]);
}

OwnFigures figures_of(const proto::NodeConfig& config, const HeldPlaces& places) {
  const Calendar calendar = calendar_of(config);
  const proto::PrivacySettings& privacy = config.settings().privacy();
  OwnFigures figures{.distorted = distorts_values(privacy) ? 1 : 0};
  for (const proto::OwnerShare& owner : config.owners()) {
    if (figures.distorted == 0) figures.discomfort += OwnAgenda(owner, calendar, places, OwnAgenda::any).discomfort();
    for (const OwnAgenda::Invitation& invitation : owner.invitations()) {
      if (is_room(owner) || !places.is_booked(owner.address(), invitation.event())) continue;
      figures.welfare += value_at(
          released_offers(offers_of(invitation), privacy, calendar, invitation.length(), owner.seed(), invitation.id()),
          places[invitation.event()].start());
    }
  }
  for (const proto::EventShare& event : config.events())
    figures.bonus += places[event.address()].has_start() ? event.stated_bonus() : 0;
  return figures;
}

}  // namespace almanac
