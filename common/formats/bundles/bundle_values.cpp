#include "common/formats/bundles/bundle_values.hpp"

#include "common/support/limits.hpp"

namespace almanac {

proto::MeetingFacts facts_of(const MeetingDescription& meeting, const std::string& location) {
  proto::MeetingFacts facts;
  facts.set_length(meeting.length);
  facts.set_location(location);
  facts.set_title(meeting.title);
  facts.set_uid(meeting.uid);
  facts.set_minutes(meeting.minutes);
  facts.set_notes(meeting.notes);
  facts.set_link(meeting.link);
  facts.mutable_after()->Assign(meeting.after.begin(), meeting.after.end());
  facts.set_key(meeting.marks.key);
  facts.set_people_digest(meeting.marks.people);
  facts.set_dates_digest(meeting.marks.dates);
  if (meeting.series) *facts.mutable_series() = to_message(*meeting.series);
  if (meeting.held) facts.set_held(*meeting.held);
  if (meeting.waits_for) facts.set_waits_for(*meeting.waits_for);
  for (const auto& [times, edges] :
       {std::pair(&meeting.prefers, facts.mutable_prefers()), std::pair(&meeting.avoids, facts.mutable_avoids())}) {
    for (const Interval& time : *times) {
      edges->Add(time.begins);
      edges->Add(time.ends);
    }
  }
  facts.set_owner(meeting.owner);
  facts.set_has_a_visitor(meeting.has_a_visitor);
  if (meeting.notice) facts.set_notice(*meeting.notice);
  if (meeting.priority) facts.set_priority(1 + static_cast<std::uint32_t>(*meeting.priority));
  return facts;
}

MeetingDescription description_of(const std::string& id, const proto::MeetingFacts& facts) {
  MeetingDescription meeting{.id = id,
                             .length = std::clamp(facts.length(), 1, limits::kSlots),
                             .title = facts.title(),
                             .uid = facts.uid(),
                             .minutes = facts.minutes(),
                             .notes = facts.notes(),
                             .link = facts.link(),
                             .after = {facts.after().begin(), facts.after().end()}};
  meeting.marks = {facts.key(), facts.people_digest(), facts.dates_digest()};
  meeting.series = recurrence_of(facts.series());
  for (const auto& [times, edges] :
       {std::pair(&meeting.prefers, &facts.prefers()), std::pair(&meeting.avoids, &facts.avoids())}) {
    for (int nth = 0; nth + 1 < edges->size(); nth += 2) times->push_back({edges->Get(nth), edges->Get(nth + 1)});
  }
  meeting.owner = facts.owner();
  meeting.has_a_visitor = facts.has_a_visitor();
  meeting.held_back = facts.held_back();
  if (facts.has_notice()) meeting.notice = facts.notice();
  if (!facts.dragged_by().empty()) meeting.drag = {facts.dragged_by(), facts.dragged_to()};
  if (facts.has_held()) meeting.held = facts.held();
  if (facts.has_waits_for()) meeting.waits_for = facts.waits_for();
  if (facts.priority() - 1 < kPriorityNames.size()) meeting.priority = static_cast<Priority>(facts.priority() - 1);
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
  message.set_follows_edits(plan.follows_edits);
  for (const FixedDates& dates : plan.fixed_dates) {
    proto::Plan::FixedDates& added = *message.add_fixed_dates();
    added.set_row(dates.row);
    added.set_people(dates.people);
    added.set_words(dates.words);
    added.set_earliest(dates.earliest);
    added.set_latest(dates.latest);
  }
  ClockChanges zones = plan.other_zones;
  zones[""] = plan.clock_changes;
  for (const auto& [zone, changes] : zones) {
    for (const ClockChange& change : changes) {
      proto::Plan::ClockChange& added = *message.add_clock_changes();
      added.set_at(change.at);
      added.set_offset(change.offset);
      added.set_zone(zone);
    }
  }
  return message;
}

PlanFacts plan_of(const proto::NodeConfig& config) {
  const proto::Plan& plan = config.plan();
  PlanFacts facts{
      plan.id(),  plan.name(),       plan.ends(), plan.notice(), Contact{plan.organizer(), plan.organizer_email()},
      plan.now(), plan.records_now()};
  for (const proto::Plan::ClockChange& change : plan.clock_changes())
    (change.zone().empty() ? facts.clock_changes : facts.other_zones[change.zone()])
        .push_back({change.at(), change.offset()});
  facts.follows_edits = plan.follows_edits();
  for (const proto::Plan::FixedDates& dates : plan.fixed_dates())
    facts.fixed_dates.push_back({dates.row(), dates.people(), dates.words(), dates.earliest(), dates.latest()});
  return facts;
}

namespace {

void fill_in(proto::Previous::Invite& message, const Invite& invite) {
  message.set_id(invite.id);
  message.set_uid(invite.uid);
  message.set_sequence(invite.sequence);
  message.set_cancelled(invite.cancelled);
  message.set_title(invite.title);
  message.set_place(invite.place);
  message.set_notes(invite.notes);
  message.set_link(invite.link);
  if (invite.series) *message.mutable_series() = to_message(*invite.series);
  message.set_begins(invite.time.begins);
  message.set_ends(invite.time.ends);
  message.mutable_attendees()->Assign(invite.attendees.begin(), invite.attendees.end());
  message.mutable_dropped()->Assign(invite.dropped.begin(), invite.dropped.end());
  message.mutable_optional()->Assign(invite.optional.begin(), invite.optional.end());
  message.mutable_chosen()->Assign(invite.chosen.begin(), invite.chosen.end());
  for (const Invite& farewell : invite.farewells) fill_in(*message.add_farewells(), farewell);
  if (invite.volume) message.set_volume(*invite.volume);
  message.mutable_named()->Assign(invite.named.begin(), invite.named.end());
  message.set_why(invite.why);
}

Invite invite_of(const proto::Previous::Invite& message) {
  Invite invite{.id = message.id(),
                .uid = message.uid(),
                .sequence = message.sequence(),
                .cancelled = message.cancelled(),
                .title = message.title(),
                .place = message.place(),
                .time = {message.begins(), message.ends()},
                .attendees = {message.attendees().begin(), message.attendees().end()},
                .dropped = {message.dropped().begin(), message.dropped().end()},
                .optional = {message.optional().begin(), message.optional().end()},
                .notes = message.notes(),
                .link = message.link(),
                .series = recurrence_of(message.series()),
                .chosen = {message.chosen().begin(), message.chosen().end()}};
  for (const proto::Previous::Invite& farewell : message.farewells()) invite.farewells.push_back(invite_of(farewell));
  if (message.has_volume()) invite.volume = message.volume();
  invite.named.assign(message.named().begin(), message.named().end());
  invite.why = message.why();
  return invite;
}

}  // namespace

proto::Previous to_message(const Previous& previous) {
  proto::Previous message;
  message.set_revision(previous.revision);
  for (const Previous::Entry& entry : previous.meetings) {
    proto::Previous::Entry& added = *message.add_meetings();
    added.set_id(entry.id);
    if (entry.start) added.set_start(*entry.start);
    added.set_room(entry.room);
    added.mutable_further_rooms()->Assign(entry.further_rooms.begin(), entry.further_rooms.end());
    added.mutable_chosen()->Assign(entry.chosen.begin(), entry.chosen.end());
    added.mutable_absent()->Assign(entry.absent.begin(), entry.absent.end());
  }
  for (const Invite& invite : previous.invites) fill_in(*message.add_invites(), invite);
  return message;
}

std::optional<Previous> previous_of(const proto::NodeConfig& config) {
  if (!config.has_previous_schedule()) return std::nullopt;
  const proto::Previous& message = config.previous_schedule();
  Previous previous{.revision = message.revision()};
  for (const proto::Previous::Entry& entry : message.meetings())
    previous.meetings.push_back({entry.id(),
                                 entry.has_start() ? std::optional(entry.start()) : std::nullopt,
                                 entry.room(),
                                 {entry.absent().begin(), entry.absent().end()},
                                 {entry.chosen().begin(), entry.chosen().end()},
                                 "",
                                 {entry.further_rooms().begin(), entry.further_rooms().end()}});
  for (const proto::Previous::Invite& invite : message.invites()) previous.invites.push_back(invite_of(invite));
  return previous;
}

proto::PersonMarks to_message(const PersonMarks& person) {
  proto::PersonMarks message;
  message.set_name(person.name);
  message.set_id(person.id);
  message.set_email(person.email);
  return message;
}

std::vector<PersonMarks> roster_of(const proto::NodeConfig& config) {
  std::vector<PersonMarks> roster;
  for (const proto::PersonMarks& person : config.roster())
    roster.push_back({person.name(), person.id(), person.email()});
  return roster;
}

}  // namespace almanac
