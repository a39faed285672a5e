#include "agents/host/agendas/agenda_files.hpp"

#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/invitations/invitation_files.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/results/results_folder.hpp"
#include "common/support/table.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

using Appointments = std::vector<RepresentationAgent::Appointment>;

std::string agenda_json(const std::string& owner, const Appointments& agenda) {
  constexpr int kAgendaVersion = 1;
  JsonWriter json;
  const auto add = [&](const RepresentationAgent::Appointment& appointment) {
    const Span span = appointment.span;
    json.begin_object()
        .field("id", appointment.meeting)
        .field("start", span.start)
        .field("length", span.end - span.start)
        .end_object();
  };
  json.begin_object().field("version", kAgendaVersion).field("person", owner);
  return json.key("meetings").list(agenda, add, 1).end_object().take_line();
}

using Entries = std::map<std::string, const Timetable::Entry*>;

std::string agenda_text(const Appointments& agenda, const Calendar& calendar, const Entries& entries) {
  std::vector<TableRow> rows;
  for (const RepresentationAgent::Appointment& appointment : agenda) {
    const Timetable::Entry& entry = *entries.at(appointment.meeting);
    std::vector<std::string> place{entry.rooms_text(), entry.location};
    std::erase(place, "");
    rows.push_back(
        {day_text(calendar, *entry.start), entry.meeting.times_text(*entry.start, calendar), appointment.meeting});
    if (!place.empty()) rows.back().push_back("in " + joined(place, ", "));
  }
  if (rows.empty()) return "No meetings.\n";
  return (calendar.dates ? fmt::format("Times are in {}.\n", printable(calendar.dates->zone)) : "") +
         aligned_table(std::move(rows));
}

}  // namespace

void write_agendas(const Path& directory, const proto::NodeConfig& config, const HeldPlaces& places,
                   const Timetable& timetable, const Schedule& sent) {
  Entries entries;
  for (const Timetable::Entry& entry : timetable.entries) entries[entry.meeting.id] = &entry;
  Timetable with_owners = timetable;  // One who has no meeting gets a calendar too.
  for (const proto::OwnerShare& owner : config.owners()) {
    if (owner.invitations().empty()) with_owners.people.push_back({owner.id()});
  }
  const auto calendars = timetable.calendar.dates ? personal_ics(with_owners, sent.invites, sent.past_invites)
                                                  : std::map<std::string, std::string>();
  for (const proto::OwnerShare& owner : config.owners()) {
    const Appointments agenda = places.agenda_of(owner);
    write_agenda_file(directory, owner.id(), ".json", agenda_json(owner.id(), agenda));
    write_agenda_file(directory, owner.id(), ".txt", agenda_text(agenda, own_calendar_of(owner, config), entries));
    if (calendars.contains(owner.id())) write_agenda_file(directory, owner.id(), ".ics", calendars.at(owner.id()));
  }
}

}  // namespace almanac
