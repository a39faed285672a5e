#include "agents/host/agendas/latest_places.hpp"

#include "agents/host/agendas/host_results.hpp"
#include "agents/series/passes.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/formats/json/json_field.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/limits.hpp"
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
};

// By event. Empty unless the file is of this bundle's run.
std::map<std::uint32_t, LatestPlace> read_places(const Path& file, const proto::NodeConfig& config) {
  if (!exists(file)) return {};
  const SourceText source = read_source(file, limits::kFileBytes);
  const JsonNode tree = parse_json(source);
  const JsonField root(source, tree);
  root.get("version").check_version(kPlacesVersion);
  if (root.get("run").string() != std::to_string(config.run())) return {};
  const auto address = [&](const JsonField& field) {
    return static_cast<std::uint32_t>(field.integer(0, static_cast<int>(config.addresses())));
  };
  std::map<std::uint32_t, LatestPlace> places;
  root.get("places").for_each([&](const JsonField& item) {
    LatestPlace& place = places[address(item.get("event"))];
    if (const auto standing = item.find("standing")) place.standing = standing->integer(0, limits::kSlots);
    if (!item.find("start")) return;
    place.start = item.get("start").integer(0, limits::kSlots);
    place.room = address(item.get("room"));
    item.get("chosen").for_each([&](const JsonField& person) { place.chosen.push_back(address(person)); });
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

}  // namespace

void write_latest_places(const Path& directory, const proto::NodeConfig& config, const LocalAgents& local_agents) {
  if (!config.has_plan()) return;
  JsonWriter json;
  const auto write = [&](const auto& entry) {
    const proto::Outcome& outcome = entry.second;
    json.begin_object().field("event", entry.first.value);
    if (outcome.has_start())
      json.field("start", outcome.start()).field("room", outcome.room()).field("chosen", chosen_in(outcome));
    if (outcome.has_standing()) json.field("standing", outcome.standing());
    json.end_object();
  };
  json.begin_object().field("version", kPlacesVersion).field("run", std::to_string(config.run()));
  write_file(directory / result_files::kHostPlaces,
             json.key("places").list(local_agents.outcomes(), write, 1).end_object().take_line(), Access::owner_only);
}

void go_on_from_latest_places(proto::NodeConfig& config) {
  if (!config.has_plan() || config.output().directory().empty()) return;
  const std::map<std::uint32_t, LatestPlace> places =
      read_places(HostResults::earlier_in(config.output().directory()) / result_files::kHostPlaces, config);
  if (places.empty()) return;
  for (proto::EventShare& event : *config.mutable_events()) {
    if (places.contains(event.address())) steer_to(places.at(event.address()), event);
  }
  for (proto::Pass& pass : *config.mutable_passes()) {
    const Slot positions = calendar_of(pass, calendar_of(config)).slots();
    for (proto::Pass::Entry& entry : *pass.mutable_entries()) {
      const auto place = places.find(entry.event());
      if (entry.stands_in() || entry.pinned() || place == places.end() || !place->second.standing ||
          place->second.standing >= positions)
        continue;
      entry.set_previous(*place->second.standing);
      entry.set_previous_room(place->second.room);
      entry.mutable_previous_chosen()->Assign(place->second.chosen.begin(), place->second.chosen.end());
    }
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
