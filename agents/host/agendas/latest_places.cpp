#include "agents/host/agendas/latest_places.hpp"

#include "agents/host/agendas/host_results.hpp"
#include "agents/series/passes.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/limits.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"

namespace almanac {
namespace {

constexpr int kPlacesVersion = 1;

// Rooms and people are addresses.
struct LatestPlace {
  std::optional<Slot> start;
  std::uint32_t room = 0;
  std::vector<std::uint32_t> chosen;
  std::optional<Slot> standing;
  std::vector<std::uint32_t> booked;  // Those of this host's people and rooms who have it.
};

using LatestPlaces = std::map<std::uint32_t, LatestPlace>;  // By event.

// Empty unless the file is of this bundle's run.
LatestPlaces read_places(const Path& file, const proto::NodeConfig& config) {
  if (!exists(file)) return {};
  const JsonFile json(file, kPlacesVersion);
  const JsonField& root = json.root;
  if (root.get("run").string() != std::to_string(config.run())) return {};
  const auto address = [&](const JsonField& field) {
    return static_cast<std::uint32_t>(field.integer(0, static_cast<int>(config.addresses())));
  };
  LatestPlaces places;
  root.get("places").for_each([&](const JsonField& item) {
    LatestPlace& place = places[address(item.get("event"))];
    if (const auto standing = item.find("standing")) place.standing = standing->integer(0, limits::kSlots);
    if (!item.find("start")) return;
    place.start = item.get("start").integer(0, calendar_of(config).slots() - 1);
    place.room = address(item.get("room"));
    item.get("chosen").for_each([&](const JsonField& person) { place.chosen.push_back(address(person)); });
    if (const auto booked = item.find("booked"))
      booked->for_each([&](const JsonField& owner) { place.booked.push_back(address(owner)); });
  });
  return places;
}

void steer_to(const LatestPlace& place, proto::EventShare& event) {
  // A bundle of an earlier release has no such bonuses. Staying then outweighs at least every preference.
  const Utility for_staying =
      event.has_replan() ? event.replan().for_staying() : to_utility(4.0 * event.parties_size());
  if (event.has_replan() && (place.start || !event.is_occurrence()))
    event.set_for_a_place(place.start ? event.replan().for_a_place() : event.replan().if_left_out());
  if (!event.is_occurrence()) event.set_for_staying(place.start ? for_staying : 0);
  place.start ? event.set_previous(*place.start) : event.clear_previous();
  event.set_previous_room(place.room);
  event.mutable_previous_chosen()->Assign(place.chosen.begin(), place.chosen.end());
}

// An owner's calendar is folded for a pass with the meetings that they have now, not those that the bundle expected.
void expect_at(const LatestPlaces& places, proto::OwnerShare& owner) {
  for (proto::OwnerShare::Invitation& invitation : *owner.mutable_invitations()) {
    const auto place = places.find(invitation.event());
    const bool is_booked = place != places.end() && is_in(owner.address(), place->second.booked);
    is_booked ? invitation.set_expected(*place->second.start) : invitation.clear_expected();
  }
}

// An occurrence that has begun, or whose period is over, has no say in its series' standing time.
void bring_up_to_date(proto::Pass::Entry& entry, const LatestPlaces& places, const PlanFacts& plan,
                      const Calendar& calendar, Slot positions) {
  for (proto::Pass::Occurrence& occurrence : *entry.mutable_occurrences()) {
    const auto found = places.find(occurrence.event());
    const LatestPlace place = found == places.end() ? LatestPlace() : found->second;
    const bool has_begun = place.start && plan.is_past(calendar.utc(*place.start), calendar);
    occurrence.set_first(has_begun ? occurrence.end()
                                   : std::clamp(plan.first_open_slot(calendar), occurrence.first(), occurrence.end()));
    if (place.start) occurrence.set_was_sent(true);
    if (entry.stands_in() || entry.pinned() || !place.standing || place.standing >= positions) continue;
    entry.set_previous(*place.standing);
    if (!place.start) continue;
    entry.set_previous_room(place.room);
    entry.mutable_previous_chosen()->Assign(place.chosen.begin(), place.chosen.end());
  }
}

LatestPlaces places_known_to(const proto::NodeConfig& config, const LocalAgents& local_agents) {
  LatestPlaces places;
  for (int nth = 0; nth < config.owners_size(); ++nth) {
    for (const RepresentationAgent::Appointment& appointment : local_agents.owners()[nth].agenda()) {
      const proto::OwnerShare& owner = config.owners(nth);
      LatestPlace& place = places[appointment.event.value];
      place = {appointment.span.start, appointment.room, place.chosen, appointment.standing, place.booked};
      place.booked.push_back(owner.address());
      const auto invitation =
          std::ranges::find(owner.invitations(), appointment.event.value, &proto::OwnerShare::Invitation::event);
      if (invitation->role() == proto::MEMBER) place.chosen.push_back(owner.address());
    }
  }
  for (const auto& [event, outcome] : local_agents.outcomes()) {
    LatestPlace& place = places[event.value];
    if (outcome.has_start()) place = {outcome.start(), outcome.room(), chosen_in(outcome), {}, place.booked};
    if (outcome.has_standing()) place.standing = outcome.standing();
  }
  return places;
}

}  // namespace

void write_latest_places(const Path& directory, const proto::NodeConfig& config, const LocalAgents& local_agents) {
  if (!config.has_plan()) return;
  JsonWriter json;
  const auto write = [&](const LatestPlaces::value_type& entry) {
    const auto& [event, place] = entry;
    json.begin_object().field("event", event);
    if (place.start)
      json.field("start", place.start)
          .field("room", place.room)
          .field("chosen", place.chosen)
          .field("booked", place.booked);
    if (place.standing) json.field("standing", place.standing);
    json.end_object();
  };
  json.begin_object().field("version", kPlacesVersion).field("run", std::to_string(config.run()));
  write_file(directory / result_files::kHostPlaces,
             json.key("places").list(places_known_to(config, local_agents), write, 1).end_object().take_line(),
             Access::owner_only);
}

void go_on_from_latest_places(proto::NodeConfig& config) {
  if (!config.has_plan() || config.output().directory().empty()) return;
  const LatestPlaces places =
      read_places(HostResults::earlier_in(config.output().directory()) / result_files::kHostPlaces, config);
  if (places.empty()) return;
  for (proto::EventShare& event : *config.mutable_events()) {
    if (places.contains(event.address())) steer_to(places.at(event.address()), event);
  }
  for (proto::OwnerShare& owner : *config.mutable_owners()) expect_at(places, owner);
  const Calendar calendar = calendar_of(config);
  const PlanFacts plan = plan_of(config);
  for (proto::Pass& pass : *config.mutable_passes()) {
    for (proto::Pass::Entry& entry : *pass.mutable_entries())
      bring_up_to_date(entry, places, plan, calendar, calendar_of(pass, calendar).slots());
  }
  if (!config.has_synchronizer()) return;
  // The hub's own schedule says the same, and `previous_with_own_record` takes its places from there.
  config.mutable_previous_schedule()->clear_meetings();
  for (int meeting = 0; meeting < config.synchronizer().meetings_size(); ++meeting) {
    proto::Previous::Entry& entry = *config.mutable_previous_schedule()->add_meetings();
    entry.set_id(config.synchronizer().meetings(meeting));
    const auto place = places.find(AddressMap::address(MeetingId(meeting)).value);
    if (place != places.end() && place->second.start) entry.set_start(*place->second.start);
  }
}

}  // namespace almanac
