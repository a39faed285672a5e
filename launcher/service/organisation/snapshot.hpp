#pragma once

#include "launcher/service/organisation/meeting_row.hpp"
#include "launcher/store/divided_record.hpp"

namespace almanac::service {

// What the planner has last made of a meeting. Its reasons name other meetings by marks: see `mark_of_meeting`.
struct Outcome {
  enum class State : std::uint8_t { waiting, placed, unplaced, cancelled };

  bool operator==(const Outcome&) const = default;

  static Outcome read(const Json& json);
  Json to_json() const;

  std::int64_t version = 0;  // Of the entity that was planned.
  std::string uid;
  State state = State::waiting;
  std::string reason;                          // Why it has no place.
  std::string held_back;                       // Why it is left as it is.
  std::map<std::string, std::string> skipped;  // Of a series, by date: why it does not take place then.
};

constexpr std::array<const char*, 4> kStateNames{"waiting", "placed", "unplaced", "cancelled"};

// A reason is worded once and read by many, so each reader puts in the titles that they may see.
std::string mark_of_meeting(const std::string& id);
std::string with_marks_replaced(const std::string& text,
                                const std::function<std::string(const std::string& id)>& words_for);

struct MeetingCase {
  bool operator==(const MeetingCase&) const = default;

  bool is_planned() const { return outcome->version >= row->entity.version; }
  Outcome::State state() const;

  RowPointer row;
  std::shared_ptr<const Outcome> outcome = std::make_shared<const Outcome>();
};

// An organisation at one moment: what people have asked for, and what has been decided. It never changes, and a copy
// shares all its parts. So any thread can work on one for as long as it likes, and what differs between two is found
// by comparing pointers.
struct Snapshot {
  // Null if there is none.
  const MeetingCase* meeting(const std::string& id) const;

  // Those of its present UID. They may be cancelled.
  std::span<const Invite> invites_of(const MeetingCase& meeting) const;

  // Whether the record is of the present staff and the present day, so that a part of it can be planned alone.
  bool is_up_to_date(Seconds now) const {
    return record.head && planned_staff == staff->version && planned_day == staff->today(now);
  }

  // A new id, such as "m17", that is also the number of a change.
  std::string new_id(EntityKind kind);

  std::shared_ptr<const Staff> staff;
  std::map<std::string, MeetingCase> meetings;  // By id, without those that are retired.
  DividedRecord record;
  std::int64_t changes = 0;        // How many there have been. It numbers versions.
  std::int64_t planned_staff = 0;  // The version of the staff in the latest run of the whole team.
  Day planned_day = 0;
};

// The invites with which a meeting of that dossier still takes place, or has.
std::vector<const Invite*> standing_invites(std::span<const Invite> invites);

}  // namespace almanac::service
