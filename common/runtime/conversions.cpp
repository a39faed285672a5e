#include "common/runtime/conversions.hpp"

#include "common/formats/previous_json.hpp"
#include "common/model/limits.hpp"

namespace almanac {

proto::Calendar to_message(const Calendar& calendar) {
  proto::Calendar message;
  message.set_days(calendar.days);
  message.set_slots_per_day(calendar.slots_per_day);
  if (!calendar.dates) return message;
  message.mutable_dates()->set_origin(calendar.dates->origin);
  message.mutable_dates()->set_zone(calendar.dates->zone);
  for (const Dates::Offset& offset : calendar.dates->offsets) {
    proto::Calendar::Dates::Offset& added = *message.mutable_dates()->add_offsets();
    added.set_from(offset.from);
    added.set_seconds(offset.seconds);
  }
  return message;
}

bool is_sound(const proto::Calendar& calendar) {
  constexpr Seconds kFarOff = Seconds{1} << 38U;
  return calendar.days() > 0 && calendar.slots_per_day() > 0 &&
         calendar.days() <= limits::kSlots / calendar.slots_per_day() && calendar.dates().origin() > -kFarOff &&
         calendar.dates().origin() < kFarOff;
}

Calendar calendar_of(const proto::Calendar& message) {
  if (!message.has_dates()) return {message.days(), message.slots_per_day()};
  Dates dates{message.dates().origin(), message.dates().zone()};
  for (const auto& offset : message.dates().offsets()) dates.offsets.push_back({offset.from(), offset.seconds()});
  return {message.days(), message.slots_per_day(), std::make_shared<const Dates>(std::move(dates))};
}

void set_offers(proto::OwnerShare::Invitation& invitation, const std::vector<Offer>& open) {
  invitation.mutable_starts()->Resize(static_cast<int>(open.size()), 0);
  invitation.mutable_values()->Resize(static_cast<int>(open.size()), 0);
  std::ranges::transform(open, invitation.mutable_starts()->begin(), &Offer::start);
  std::ranges::transform(open, invitation.mutable_values()->begin(), &Offer::value);
}

std::vector<Offer> offers_of(const proto::OwnerShare::Invitation& invitation) {
  std::vector<Offer> offers(invitation.starts_size());
  for (int i = 0; i < invitation.starts_size(); ++i) offers[i] = {invitation.starts(i), invitation.values(i)};
  return offers;
}

proto::MeetingFacts facts_of(const Instance& instance, const Meeting& meeting) {
  proto::MeetingFacts facts;
  facts.set_length(meeting.length);
  facts.set_location(instance.locations[meeting.location]);
  facts.set_title(meeting.title);
  facts.set_uid(meeting.uid);
  facts.set_minutes(meeting.minutes);
  return facts;
}

Meeting meeting_of(const std::string& id, const proto::MeetingFacts& facts, LocationId location) {
  return {.id = id,
          .length = std::clamp(facts.length(), 1, limits::kSlots),
          .location = location,
          .title = facts.title(),
          .uid = facts.uid(),
          .minutes = facts.minutes()};
}

std::optional<Previous> previous_of(const proto::NodeConfig& config) {
  if (config.previous().empty()) return std::nullopt;
  return parse_previous({"the configuration's \"previous\"", config.previous()}, calendar_of(config));
}

}  // namespace almanac
