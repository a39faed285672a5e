#include "agents/host/agendas/latest_places.hpp"

#include <google/protobuf/util/json_util.h>

#include "agents/host/agendas/host_results.hpp"
#include "agents/series/passes.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/bundles/config_file.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/limits.hpp"
#include "common/support/result_files.hpp"
#include "common/support/source_text.hpp"

namespace almanac {
namespace {

constexpr int kPlacesVersion = 1;

using Place = HeldPlaces::Place;

// Nothing unless the file is of this bundle's run.
std::optional<proto::Places> read_places(const Path& file, const proto::NodeConfig& config) {
  if (!exists(file)) return std::nullopt;
  const SourceText source = read_source(file, limits::kFileBytes);
  proto::Places places;
  if (!google::protobuf::util::JsonStringToMessage(source.text, &places).ok() || places.version() != kPlacesVersion ||
      (places.run() == config.run() && !are_sound(places, config)))
    throw InputError("{}: this file is damaged, or of a later almanac. Delete it to negotiate all meetings again.",
                     source.name);
  return places.run() == config.run() ? std::optional(places) : std::nullopt;
}

void steer_to(const Place& place, proto::EventShare& event) {
  // A bundle of an earlier release has no such bonuses. Staying then outweighs at least every preference.
  const Utility for_staying =
      event.has_replan() ? event.replan().for_staying() : to_utility(4.0 * event.parties_size());
  if (event.has_replan() && (place.has_start() || !event.is_occurrence()))
    event.set_for_a_place(place.has_start() ? event.replan().for_a_place() : event.replan().if_left_out());
  if (!event.is_occurrence()) event.set_for_staying(place.has_start() ? for_staying : 0);
  if (event.is_occurrence() && event.has_replan() && place.has_start()) event.set_for_staying(for_staying);
  place.has_start() ? event.set_previous(place.start()) : event.clear_previous();
  event.set_for_nearness(event.replan().for_nearness());
  event.set_previous_room(place.room());
  if (event.takes_turns() && !place.has_start()) return;
  *event.mutable_previous_chosen() = place.chosen();
  event.mutable_previous_chosen()->MergeFrom(place.further_rooms());
}

// An owner's calendar is folded for a pass with the meetings that they have now, not those that the bundle expected.
void expect_at(const HeldPlaces& places, proto::OwnerShare& owner) {
  for (proto::OwnerShare::Invitation& invitation : *owner.mutable_invitations()) {
    places.is_booked(owner.address(), invitation.event()) ? invitation.set_expected(places[invitation.event()].start())
                                                          : invitation.clear_expected();
  }
}

// An occurrence that has begun, or whose period is over, has no say in its series' standing time.
void bring_up_to_date(proto::Pass::Entry& entry, const HeldPlaces& places, const PlanFacts& plan,
                      const Calendar& calendar, Slot positions) {
  for (proto::Pass::Occurrence& occurrence : *entry.mutable_occurrences()) {
    const Place& place = places[occurrence.event()];
    const bool has_begun = place.has_start() && plan.is_past(calendar.utc(place.start()), calendar);
    occurrence.set_first(has_begun ? occurrence.end()
                                   : std::clamp(plan.first_open_slot(calendar), occurrence.first(), occurrence.end()));
    if (place.has_start()) occurrence.set_was_sent(true);
    if (entry.stands_in() || entry.pinned() || !place.has_standing() || place.standing() >= positions) continue;
    entry.set_previous(place.standing());
    if (!place.has_start()) continue;
    entry.set_previous_room(place.room());
    *entry.mutable_previous_chosen() = place.chosen();
    entry.mutable_previous_chosen()->MergeFrom(place.further_rooms());
  }
}

}  // namespace

void write_latest_places(const Path& directory, const proto::NodeConfig& config, const HeldPlaces& places) {
  if (!config.has_plan()) return;
  proto::Places message = places.to_message();
  message.set_version(kPlacesVersion);
  message.set_run(config.run());

  write_file(directory / result_files::kHostPlaces, to_json(message), Access::owner_only);
}

void go_on_from_latest_places(proto::NodeConfig& config) {
  if (!config.has_plan() || config.output().directory().empty()) return;
  const Path results = HostResults::earlier_in(config.output().directory());
  std::optional<proto::Places> latest = read_places(results / result_files::kHostPlaces, config);
  if (!latest) return;
  latest->set_epoch(HostResults::epoch_in(results, config.run()));
  *config.mutable_places() = std::move(*latest);
  const HeldPlaces places(config);
  for (proto::EventShare& event : *config.mutable_events()) steer_to(places[event.address()], event);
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
    const Place& place = places[AddressMap::address(MeetingId(meeting)).value];
    if (place.has_start()) entry.set_start(place.start());
  }
}

}  // namespace almanac
