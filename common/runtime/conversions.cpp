#include "common/runtime/conversions.hpp"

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

bool is_believable(Seconds time) {
  constexpr Seconds kFarOff = Seconds{1} << 38U;
  return time > -kFarOff && time < kFarOff;
}

bool is_sound(const proto::Calendar& calendar) {
  return calendar.days() > 0 && calendar.slots_per_day() > 0 &&
         calendar.days() <= limits::kSlots / calendar.slots_per_day() && is_believable(calendar.dates().origin());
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

proto::MeetingFacts facts_of(const MeetingDescription& meeting, const std::string& location) {
  proto::MeetingFacts facts;
  facts.set_length(meeting.length);
  facts.set_location(location);
  facts.set_title(meeting.title);
  facts.set_uid(meeting.uid);
  facts.set_minutes(meeting.minutes);
  facts.set_key(meeting.marks.key);
  facts.set_people_digest(meeting.marks.people);
  facts.set_dates_digest(meeting.marks.dates);
  if (meeting.held) facts.set_held(*meeting.held);
  return facts;
}

MeetingDescription description_of(const std::string& id, const proto::MeetingFacts& facts) {
  MeetingDescription meeting{.id = id,
                             .length = std::clamp(facts.length(), 1, limits::kSlots),
                             .title = facts.title(),
                             .uid = facts.uid(),
                             .minutes = facts.minutes()};
  meeting.marks = {facts.key(), facts.people_digest(), facts.dates_digest()};
  if (facts.has_held()) meeting.held = facts.held();
  return meeting;
}

Calendar own_calendar_of(const proto::OwnerShare& owner, const proto::NodeConfig& config) {
  proto::NodeConfig own;
  *own.mutable_calendar() = config.calendar();
  if (owner.has_own_dates()) *own.mutable_calendar()->mutable_dates() = owner.own_dates();
  return calendar_of(own);
}

proto::Plan to_message(const PlanFacts& plan) {
  proto::Plan message;
  message.set_id(plan.id);
  message.set_name(plan.name);
  message.set_ends(plan.ends);
  message.set_notice(plan.notice);
  message.set_organizer(plan.organizer.name);
  message.set_organizer_email(plan.organizer.email);
  message.set_now(plan.now);
  message.set_records_now(plan.records_now);
  return message;
}

PlanFacts plan_of(const proto::NodeConfig& config) {
  const proto::Plan& plan = config.plan();
  return {plan.id(),  plan.name(),       plan.ends(), plan.notice(), Contact{plan.organizer(), plan.organizer_email()},
          plan.now(), plan.records_now()};
}

proto::Previous to_message(const Previous& previous) {
  proto::Previous message;
  message.set_revision(previous.revision);
  for (const Previous::Entry& entry : previous.meetings) {
    proto::Previous::Entry& added = *message.add_meetings();
    added.set_id(entry.id);
    if (entry.start) added.set_start(*entry.start);
    added.set_room(entry.room);
  }
  for (const Invite& invite : previous.invites) {
    proto::Previous::Invite& added = *message.add_invites();
    added.set_id(invite.id);
    added.set_uid(invite.uid);
    added.set_sequence(invite.sequence);
    added.set_cancelled(invite.cancelled);
    added.set_title(invite.title);
    added.set_place(invite.place);
    added.set_begins(invite.time.begins);
    added.set_ends(invite.time.ends);
    added.mutable_attendees()->Assign(invite.attendees.begin(), invite.attendees.end());
    added.mutable_dropped()->Assign(invite.dropped.begin(), invite.dropped.end());
    added.mutable_optional()->Assign(invite.optional.begin(), invite.optional.end());
  }
  return message;
}

std::optional<Previous> previous_of(const proto::NodeConfig& config) {
  if (!config.has_previous_schedule()) return std::nullopt;
  const proto::Previous& message = config.previous_schedule();
  Previous previous{.revision = message.revision()};
  for (const proto::Previous::Entry& entry : message.meetings())
    previous.meetings.push_back(
        {entry.id(), entry.has_start() ? std::optional(entry.start()) : std::nullopt, entry.room()});
  for (const proto::Previous::Invite& invite : message.invites()) {
    previous.invites.push_back({.id = invite.id(),
                                .uid = invite.uid(),
                                .sequence = invite.sequence(),
                                .cancelled = invite.cancelled(),
                                .title = invite.title(),
                                .place = invite.place(),
                                .time = {invite.begins(), invite.ends()},
                                .attendees = {invite.attendees().begin(), invite.attendees().end()},
                                .dropped = {invite.dropped().begin(), invite.dropped().end()},
                                .optional = {invite.optional().begin(), invite.optional().end()}});
  }
  return previous;
}

}  // namespace almanac
