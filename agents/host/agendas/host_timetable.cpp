#include "agents/host/agendas/host_timetable.hpp"

#include "common/runtime/conversions.hpp"

namespace almanac {

Timetable host_timetable(const proto::NodeConfig& config, const LocalAgents& local_agents,
                         const proto::Attendance& attendance) {
  Timetable timetable{calendar_of(config), plan_of(config)};
  std::map<std::uint32_t, const proto::Contact*> contacts;
  for (const proto::Contact& contact : config.contacts()) contacts[contact.address()] = &contact;
  std::map<std::uint32_t, RepresentationAgent::Appointment> booked;
  std::set<std::pair<std::uint32_t, std::uint32_t>> absent;  // Event and person.
  for (const proto::Attendance::Absence& absence : attendance.absences())
    absent.emplace(absence.event(), absence.person());
  for (const RepresentationAgent& owner : local_agents.owners()) {
    for (const auto& appointment : owner.agenda()) booked.emplace(appointment.event.value, appointment);
  }
  std::map<std::uint32_t, PersonId> people;
  IdVector<MeetingId, std::optional<Slot>> standing_times;
  for (const proto::KnownMeeting& meeting : config.meetings()) {
    standing_times.emplace_back();
    Timetable::Entry entry{.meeting = description_of(meeting.id(), meeting.facts()),
                           .location = meeting.facts().location(),
                           .begun = meeting.facts().has_begun()};
    if (const auto found = booked.find(meeting.event()); found != booked.end()) {
      entry.start = found->second.span.start;
      standing_times.back() = found->second.standing;
      if (contacts.contains(found->second.room)) entry.room = contacts[found->second.room]->name();
    }
    for (const std::uint32_t address : meeting.attendees()) {
      const auto [person, is_new] = people.try_emplace(address, timetable.people.size());
      if (is_new) timetable.people.push_back({contacts.at(address)->name(), contacts.at(address)->email()});
      const bool is_member = std::ranges::count(meeting.members(), address) > 0;
      entry.add(person->second, !absent.contains({meeting.event(), address}),
                !is_member && std::ranges::count(meeting.optional(), address) > 0, is_member);
    }
    timetable.entries.push_back(std::move(entry));
  }
  timetable.set_standing_times(standing_times);
  return timetable;
}

}  // namespace almanac
