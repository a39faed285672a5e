#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/model/letterhead.hpp"
#include "common/model/meeting_description.hpp"
#include "common/model/plan_facts.hpp"
#include "common/support/lists.hpp"
#include "common/time/calendar.hpp"

namespace almanac {

// "Spree, Hudson"
inline std::string rooms_text(std::string room, const std::vector<std::string>& further_rooms) {
  for (const std::string& further : further_rooms) room += ", " + further;
  return room;
}

// A meeting as it was sent to people's calendar programs.
struct Invite {
  std::string id;
  std::string uid;
  int sequence = 0;
  bool cancelled = false;
  std::string title;
  std::string place;
  Interval time;
  std::vector<std::string> attendees;  // The people and the rooms. Empty if the writer did not know them.
  std::vector<std::string> dropped;    // Those who were sent it once, and no longer come.

  std::vector<std::string> optional;  // Those of the attendees who need not come.
  std::string notes;
  std::string link;
  std::optional<Recurrence> series;

  std::vector<std::string> chosen;  // Those of the attendees who were chosen from a pool.
  // All that the dropped may know: the meeting as it was when they last came, cancelled. Each of these invites names
  // its readers in `dropped`, and never changes.
  std::vector<Invite> farewells;
  // Of an occurrence that is not in its series' first volume: its volume's first period. See record/volumes.hpp.
  std::optional<Day> volume;
  std::vector<std::string> seen_by;  // Those whose calendars have shown it at this time.
  // Those whose calendars had an event of another UID at exactly its time, or at the time that it has moved from.
  std::vector<std::string> mirrored_by;
  // If it goes ahead without some who are required: all whom its text names. They stay in it, so that nobody else's
  // copy changes.
  std::vector<std::string> named;
  // By reader: a higher sequence than the invite's, for one whose copy alone had to be written again.
  std::map<std::string, int> own_sequences;
  std::string why;  // In words for its readers: why it has moved or is cancelled. In a farewell, why it goes ahead
                    // without them.
  bool is_placed_by_hand = false;  // Someone has dragged it to this time.

  const std::vector<std::string>& all_named() const { return named.empty() ? attendees : named; }
  bool is_held_in(const std::string& room) const {
    return (", " + place + ", ").find(", " + room + ", ") != std::string::npos;
  }
  bool operator==(const Invite&) const = default;
};

// The schedule that a re-planning starts from. It names meetings and rooms by id, since their positions may have
// changed.
struct Previous {
  struct Entry {
    std::string id;
    std::optional<Slot> start;  // In the present calendar, and so perhaps outside it.
    std::string room;
    std::vector<std::string> absent;
    std::vector<std::string> chosen;
    std::string passed_over;  // A digest of its chances. See replan/chances.hpp.
    std::vector<std::string> further_rooms;

    // Whether that person came, if they were asked.
    bool includes(const std::string& name, bool is_in_a_pool) const {
      return is_in_a_pool ? is_in(name, chosen) : !is_in(name, absent);
    }
    bool operator==(const Entry&) const = default;
  };

  // Who a meeting was, whether or not it had a place.
  struct Identity {
    std::string id;
    std::string uid;
    std::string title;
    MeetingMarks marks;  // Empty in a schedule of the first release.
    std::optional<Priority> priority;
    std::optional<Recurrence> series;
    bool operator==(const Identity&) const = default;
  };

  std::vector<Entry> meetings;
  std::vector<Identity> identities;
  // For a row that has become a series, or repeats in another way: the time that it had, by the series' id.
  std::map<std::string, Recurrence> inherited;
  std::vector<Decline> declines;
  std::string plan_id;
  std::optional<std::string> plan_name;
  std::optional<Interval> period;  // The plan's dates.
  std::optional<Seconds> now;
  std::vector<Invite> invites;
  bool keeps_places = true;  // If not, it is only the record of what was sent, and meetings are placed afresh.
  int revision = 0;          // How many re-plannings led to it.
  std::optional<Letterhead> letterhead;  // The first two releases recorded none.
  bool followed_edits = false;
  std::vector<Note> notes;

  std::map<std::string, const Entry*> by_id() const {
    std::map<std::string, const Entry*> entries;
    for (const Entry& entry : meetings) entries[entry.id] = &entry;
    return entries;
  }
  bool operator==(const Previous&) const = default;
};

inline int revision_after(const std::optional<Previous>& previous) { return previous ? previous->revision + 1 : 0; }

}  // namespace almanac
