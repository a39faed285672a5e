#include "launcher/connectors/mail/itip.hpp"

#include "common/formats/invitations/ics_lines.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/delivery/ics_component.hpp"

namespace almanac {
namespace {

// An occurrence that is over gets no message of its own. If it was held at another time, the rule leaves it out and
// adds that time, which is how Outlook itself writes a moved occurrence.
std::vector<std::string> timing_of_rule(const Copy& copy, const IcsZone& zone, Seconds now) {
  const Recurrence& rule = *copy.usual.series;
  const Seconds first = rule.standing_wall_clock();
  std::vector<std::string> lines{zone.line("DTSTART", first),
                                 zone.line("DTEND", first + copy.usual.time.ends - copy.usual.time.begins),
                                 rule_line(rule, copy.periods_of_rule().size())};
  for (const auto& [period, exception] : copy.exceptions) {
    const bool is_in_rule = rule.repeat.period_of(period) == period;
    const Seconds start = zone.wall_clock(exception.time.begins);
    if (is_in_rule && !exception.cancelled && (exception.time.ends > now || start == copy.standing_in(period)))
      continue;
    if (is_in_rule) lines.push_back(zone.line("EXDATE", copy.standing_in(period)));
    if (!exception.cancelled) lines.push_back(zone.line("RDATE", start));
  }
  return lines;
}

// Who comes to that occurrence, or to the next one.
void add_people(Invite& invite, const Parcel& parcel, std::optional<Day> period, Seconds now) {
  const auto model = std::ranges::find_if(parcel.invites, [&](const Invite& one) {
    return !one.cancelled && (period ? invite_key(one).second == period : one.time.ends > now || !one.series);
  });
  if (model == parcel.invites.end()) return;
  invite.attendees = model->attendees;
  invite.optional = model->optional;
}

IcsEvent event_of(const Update& update, const Parcel& parcel, const Outgoing& outgoing) {
  const Copy& copy = update.after;
  const IcsZone zone = outgoing.writer().zone_of(update.after.usual);
  std::optional<Day> period;
  if (update.kind == Update::Kind::occurrence || update.kind == Update::Kind::omission)
    period = update.differences.front().period;
  IcsEvent event = period ? override_of(copy.exceptions.at(*period), copy.standing_in(*period), zone)
                          : IcsEvent{copy.usual, copy.usual.series ? timing_of_rule(copy, zone, outgoing.now())
                                                                   : timing_of(copy.usual.time)};
  event.invite.sequence = copy.usual.sequence;
  if (!update.takes_out()) add_people(event.invite, parcel, period, outgoing.now());
  if (event.invite.cancelled) event.invite.notes = event.invite.link = "";
  return event;
}

// It has a method and names its reader. The marks for CalDAV servers must not travel (RFC 6638, 7.1).
void address_to(const Contact& reader, bool asks_for_an_answer, IcsComponent& event) {
  const std::string own = "mailto:" + ics_text(reader.email);
  if (std::ranges::count(event.lines, own, &IcsComponent::Line::value) <= (event.value("ORGANIZER") == own ? 1 : 0))
    event.lines.push_back({"ATTENDEE", ";CN=" + ics_parameter(reader.name), own});
  for (IcsComponent::Line& line : event.lines) {
    line.parameters = replaced(line.parameters, ";SCHEDULE-AGENT=CLIENT", "");
    if (line.name == "ATTENDEE")
      line.parameters += asks_for_an_answer ? ";PARTSTAT=NEEDS-ACTION;RSVP=TRUE" : ";RSVP=FALSE";
  }
}

}  // namespace

Mail mail_for(const Update& update, const Parcel& parcel, const std::optional<Copy>& had, const Copy& wanted,
              const Contact& reader, const Outgoing& outgoing, const LetterWriter& letters) {
  const IcsEvent part = event_of(update, parcel, outgoing);
  Mail mail{.reader = reader,
            .heading = letters.heading(update, parcel),
            .title = part.invite.title + ", " + letters.dates_of(update, had, wanted),
            .text = letters.text(update, parcel, had, wanted, part.invite),
            .method = part.invite.cancelled ? "CANCEL" : "REQUEST"};
  const auto has_new_time = [&](const Difference& one) { return one.moves() && one.is->time.ends > outgoing.now(); };
  const bool asks_for_an_answer =
      !update.takes_out() && (!had || had->is_cancelled() || std::ranges::any_of(update.differences, has_new_time));
  IcsComponent calendar = IcsComponent::parse(outgoing.writer().calendar_of(part));
  calendar.lines.push_back({"METHOD", "", mail.method});
  IcsComponent& event = calendar.children.back();
  address_to(reader, asks_for_an_answer, event);
  // RFC 5546, 3.2.5: a meeting that goes on without the reader must not be called cancelled.
  if (part.invite.cancelled && cause_of(update, parcel, outgoing.is_of_a_host()) != Cause::cancelled)
    std::erase_if(event.lines, [](const IcsComponent::Line& line) { return line.name == "STATUS"; });
  mail.calendar = calendar.text();
  return mail;
}

}  // namespace almanac
