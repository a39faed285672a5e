#pragma once

#include <string>
#include <vector>

#include "common/explain/changes.hpp"
#include "common/model/note.hpp"

namespace almanac {

// What people are told by mail. Its readers may be in any zone, and are not to learn of each other's meetings.

// A reason without the times and the other meetings that it names. Empty if nothing would be left of it.
std::string in_words_for_readers(const Reason& reason);

Note reply_about(const Invite& invite, const std::string& reader, const Reason& reason);
Note reply_about_all(const std::string& reader, const Reason& reason);
// `owner` may be empty.
Note problem_about(const Invite& invite, const std::string& owner, const Reason& reason);
// Of a meeting, or of its whole series.
Note problem_about_row(const MeetingDescription& meeting, const Reason& reason);
Note problem_from(const Trouble& trouble);

// The plan's own notes, and those about meetings that have no place, are held back, or could not be dragged.
std::vector<Note> notes_on(const Timetable& timetable, const Explanations& explanations);

// Gives the invites that those changes have made, and their new farewells, their `why`.
void note_reasons(std::vector<Invite>& invites, const std::vector<MeetingChange>& changes, int revision);

// "Tue 9 Mar 2027 10:00", on the calendar's clock.
std::string time_in_words(const Calendar& calendar, Seconds utc);

}  // namespace almanac
