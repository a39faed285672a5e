#pragma once

#include "launcher/service/organisation/patch.hpp"
#include "launcher/service/organisation/snapshot.hpp"

namespace almanac::service {

// Who may do and see what. docs/service.md has the table, and no other file decides any of it.
//
// What a caller may not see is answered with 404, as if it were not there. What they may see but not do gets 403.

struct Caller {
  // Nothing if there is no such person, or they have left.
  static std::optional<Caller> of(const Staff& staff, const std::string& id, Seconds now);

  bool acts_for(const std::string& person) const;

  std::string id;
  std::string name;
  bool is_administrator = false;
  std::vector<std::string> principals;  // By name: themselves, and those whose assistant they are.
};

// Each route of the API has one. Its subject is the route's `{id}`, or the `person` of its query.
enum class Rule : std::uint8_t {
  anyone,
  signed_in,
  administrator,
  person_editor,  // The person, their assistant or an administrator.
  person_or_assistant,
  meeting_reader,    // One who is in it or owns it, their assistant, or an administrator unless it is private.
  meeting_editor,    // Its owner, their assistant or an administrator.
  meeting_attendee,  // One who is in it or owns it, or their assistant.
};

constexpr std::array<const char*, 8> kRuleNames{"anyone",
                                                "signed in",
                                                "administrator",
                                                "person, assistant or administrator",
                                                "person or assistant",
                                                "sees the meeting",
                                                "owner, assistant or administrator",
                                                "in the meeting"};

// Throws a Rejection unless the rule lets the caller in. `retired` is what is kept of a meeting that the snapshot no
// longer has.
void admit(Rule rule, const std::optional<Caller>& caller, const Snapshot& snapshot, const std::string& subject,
           const Json& retired = {});

// The names of those who are in it or own it.
std::set<std::string> insiders_of(const Snapshot& snapshot, const MeetingCase& meeting);
bool is_an_insider(const std::string& name, const Snapshot& snapshot, const MeetingCase& meeting);

bool may_see(const Caller& caller, const Snapshot& snapshot, const MeetingCase& meeting);
bool may_see_retired(const Caller& caller, const Snapshot& snapshot, const Json& retired);
bool may_edit(const Caller& caller, const MeetingRow& row);

// A reason with the titles of the meetings that the caller may see, and "another meeting" for the rest.
std::string reason_for(const Caller& caller, const Snapshot& snapshot, const std::string& marked);

// Of any entity but a meeting: its id, and the keys that the caller may read.
Json visible_keys(const Caller& caller, EntityKind kind, const Entity& entity);
bool may_see_status(const Caller& caller, EntityKind kind, const Entity& entity);

bool may_set(const Caller& caller, const Entity& person, Key::Setter setter);

// Whether an administrator may be shown a link that signs this person in. They could use it themselves, so there must
// be nothing yet that it would open to them.
bool may_hand_over_a_link(const Snapshot& snapshot, const Entity& person, bool has_signed_in);

// These two throw a Rejection that names a key which the caller may not set so.
void check_keys_of_person(const Caller& caller, const Entity& person, const Patched& patched);
void check_keys_of_meeting(const Caller& caller, const Snapshot& snapshot, const MeetingCase* old,
                           const MeetingRow& row, const Patched& patched);

// Whether a pin of the caller's may push that meeting aside.
bool may_pin_over(const Caller& caller, const MeetingRow& other);

// As in a calendar program: its owner may move an occurrence for everyone, and so may one of two people.
bool may_move(const Caller& caller, const MeetingRow& row, const Invite& occurrence);

}  // namespace almanac::service
