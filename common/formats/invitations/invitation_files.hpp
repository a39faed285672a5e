#pragma once

#include <string>

#include "common/formats/invitations/ics_series.hpp"
#include "common/model/timetable.hpp"

// Schedules for calendar programs.
namespace almanac {

// Writes invites as iCalendar: single meetings in UTC, and each series in the zone whose clock it keeps to.
class InvitationWriter {
 public:
  // `now` is the events' DTSTAMP.
  InvitationWriter(Letterhead letterhead, Seconds now) : letterhead_(std::move(letterhead)), now_(now) {}
  explicit InvitationWriter(const Timetable& timetable)
      : InvitationWriter(letterhead_of(timetable.calendar, timetable.plan, timetable.people), timetable.plan.now) {}

  // `past` has what else the reader was sent. A series that is written needs its past occurrences too.
  std::string calendar_of(const std::vector<Invite>& invites, const std::vector<Invite>& past = {}) const;
  std::string calendar_of(const IcsEvent& part) const;
  // Who comes, the link and the notes.
  std::string description_of(const Invite& invite) const;

  const Letterhead& letterhead() const { return letterhead_; }
  IcsZone zone_of(const Invite& invite) const { return IcsZone::of(invite, letterhead_); }

 private:
  std::string event(const IcsEvent& part) const;

  Letterhead letterhead_;

  Seconds now_;
};

// Finds what each person or room is to have of some invites, which must outlive it.
class InvitesByReader {
 public:
  explicit InvitesByReader(const std::vector<Invite>& invites);

  // The invites that they come to, and the farewells of those that they were dropped from.
  std::vector<Invite> of(const std::string& name) const;
  std::vector<std::string> readers() const;

 private:
  std::map<std::string, std::vector<const Invite*>> lists_;
};

inline std::string invites_to_ics(const Timetable& timetable, const std::vector<Invite>& invites,
                                  const std::vector<Invite>& past = {}) {
  return InvitationWriter(timetable).calendar_of(invites, past);
}

// By name: one calendar for each person, and for each room or former attendee that the invites name.
std::map<std::string, std::string> personal_ics(const Timetable& timetable, const std::vector<Invite>& invites,
                                                const std::vector<Invite>& past = {});

// A calendar that says when someone is busy, and nothing else.
std::string busy_time_to_ics(const Calendar& calendar, const std::vector<Slot>& busy, Seconds now);

}  // namespace almanac
