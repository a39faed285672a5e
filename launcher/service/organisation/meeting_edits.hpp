#pragma once

#include "launcher/service/organisation/access.hpp"
#include "launcher/service/organisation/keeper.hpp"

namespace almanac::service {

// What people do to meetings. Each function throws a Rejection, or leaves a meeting that can be planned.

// A meeting as a request would leave it.
struct MeetingDraft {
  Entity entity;
  std::vector<std::string> changed;
};

// It changes nothing. `id` is that of the meeting to change, or a new one.
MeetingDraft draft_meeting(const Snapshot& snapshot, const Caller& caller, const std::string& id, const Json& request,
                           Seconds now);

// The snapshot as it would be with the draft.
Snapshot with_draft(Snapshot snapshot, const MeetingDraft& draft);

// Returns its id.
std::string ask_for_meeting(Amendment& change, const Caller& caller, const Json& request);
void save_meeting(Amendment& change, MeetingDraft draft);

// The meetings that name it no longer do.
void cancel_meeting(Amendment& change, const std::string& id);

// The date by which `except` names an occurrence of a series, wherever it has moved.
std::string date_of(const Recurrence& occurrence);

// What to change so that one occurrence is pinned to that time.
Json request_to_pin(const MeetingRow& row, const Invite& occurrence, Seconds time);

// As if nobody had moved it, or any of its occurrences, by hand. A series keeps the pin that gives it its standing
// time.
MeetingDraft without_pins(const MeetingRow& row);

// Whether it is a single meeting that has begun.
bool has_taken_place(const Snapshot& snapshot, const MeetingCase& meeting, Seconds now);

// Whether all of it has begun, or its dates have passed.
bool is_over(const Snapshot& snapshot, const MeetingCase& meeting, Seconds time);

// Throws, and names that field, if there is more to plan than the service takes on.
void check_size_of_plan(const Snapshot& snapshot, Seconds now, const std::string& field);

// Throws unless a request may choose this as the id of something new.
void check_new_id(const std::string& id);

}  // namespace almanac::service
