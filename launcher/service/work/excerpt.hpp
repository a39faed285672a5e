#pragma once

#include "common/compile/compile.hpp"
#include "launcher/service/organisation/teams.hpp"
#include "launcher/service/work/reading.hpp"

namespace almanac::service {

// A few meetings, cut out of an organisation with all that bears on them. So a request is planned at a cost that does
// not depend on how large the organisation is.
//
// It has those meetings' people and rooms. Every other meeting of those people is in it as it was sent, held back, with
// only them as its attendees. Any other booking of those rooms is busy time.
//
// Invariant: a place that is free in the excerpt is free in the whole, by every rule. The snapshot must be up to date.
class Excerpt {
 public:
  // It adds the meetings that are linked to those, and those that choose from the same people. The snapshot must
  // outlive it.
  Excerpt(const Snapshot& snapshot, MeetingIds ids);

  const MeetingIds& meetings() const { return ids_; }

  // By name.
  const std::set<std::string>& parties() const { return parties_; }

  // The ids of those parties that have a calendar.
  std::set<std::string> calendar_owners() const;

  // Whether nothing needs the whole team: a calendar that is unread or shows an edit, or someone who keeps to one room.
  bool stands_alone(const Readings& readings, Seconds now) const;

  // Throws InvalidTeam.
  Compiled compile(const Readings& readings, Seconds now) const;

 private:
  bool shows_a_stray_copy(const Reading& reading, Seconds now) const;
  void add_booking(const Dossier& dossier, const Invite& invite, Team& team, Record& record,
                   std::map<std::string, std::vector<Interval>>& of_rooms) const;

  const Snapshot& snapshot_;
  MeetingIds ids_;
  std::set<std::string> parties_;
};

// In an excerpt, each occurrence of another meeting is a booking with a UID of its own. For such a UID, that meeting's
// id.
std::optional<std::string> meeting_of_booking(const std::string& uid);

// The id of the meeting that a row of a compiled excerpt, or of the whole team, stands for.
std::string meeting_id_of(const MeetingDescription& meeting);

}  // namespace almanac::service
