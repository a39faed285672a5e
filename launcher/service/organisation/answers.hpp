#pragma once

#include "launcher/service/organisation/access.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// What those who are in a meeting say to it. An answer waits in the meeting's entity until a run has taken it into the
// record.

// The occurrence that is to come at that time, or on that date of the zone. With an empty text, the only one. Throws a
// Rejection.
const Invite& occurrence_at(const Snapshot& snapshot, const MeetingCase& meeting, const std::string& text,
                            const Zone& zone, Seconds now);

// For one occurrence or, by an optional attendee, for a whole series.
void decline(Amendment& change, const std::string& id, const Entity& person, const std::string& occurrence);

// Takes back all that the person has declined of this meeting.
void withdraw_declines(Amendment& change, const std::string& id, const Entity& person);

// The owner is mailed, and sees the request until the occurrence moves or begins, or they turn it down.
void ask_to_move(Amendment& change, const std::string& id, const Entity& person, const Invite& occurrence,
                 std::optional<Seconds> to, const std::string& message);
void turn_down_move_requests(Amendment& change, const std::string& id);
Json open_move_requests(const Snapshot& snapshot, const MeetingCase& meeting, Seconds now);

// Brings a record's declines up to date with the meeting's answers.
void add_answers(const Snapshot& snapshot, const MeetingCase& meeting, Record& record);

}  // namespace almanac::service
