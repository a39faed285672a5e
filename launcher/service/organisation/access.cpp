#include "launcher/service/organisation/access.hpp"

#include <regex>

#include "common/record/invites.hpp"
#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac::service {
namespace {

[[noreturn]] void hide(const char* kind) {
  throw Rejection(404, fmt::format("There is no such {}, or you may not see it.", kind));
}

void admit_to_person(Rule rule, const Caller& caller, const Staff& staff, const std::string& subject) {
  const Entity* person = staff.find(EntityKind::person, subject);
  if (person == nullptr) hide("person");
  if (caller.acts_for(person->name())) return;
  if (rule == Rule::person_or_assistant) throw Rejection(404, "Only a person and their assistants see their schedule.");
  if (!caller.is_administrator)
    throw Rejection(403, "Only this person, their assistants and administrators may change them.");
}

bool acts_for_an_insider(const Caller& caller, const Snapshot& snapshot, const MeetingCase& meeting) {
  return std::ranges::any_of(caller.principals,
                             [&](const std::string& name) { return is_an_insider(name, snapshot, meeting); });
}

void admit_to_meeting(Rule rule, const Caller& caller, const Snapshot& snapshot, const MeetingCase& meeting) {
  if (rule == Rule::meeting_editor && may_edit(caller, *meeting.row)) return;
  if (!may_see(caller, snapshot, meeting)) hide("meeting");
  if (rule == Rule::meeting_editor)
    throw Rejection(403,
                    "Only its owner, their assistants and administrators may change a meeting. You can decline it, or "
                    "ask to move it.");
  if (rule == Rule::meeting_attendee && !acts_for_an_insider(caller, snapshot, meeting))
    throw Rejection(403, "You are not in this meeting.");
}

}  // namespace

std::optional<Caller> Caller::of(const Staff& staff, const std::string& id, Seconds now) {
  const Entity* person = staff.find(EntityKind::person, id);
  if (person == nullptr || person->id != id || staff.has_left(*person, now)) return std::nullopt;
  Caller caller{id, person->name(), is_an_administrator(*person), {person->name()}};
  if (const auto others = staff.assists.find(caller.name); others != staff.assists.end())
    caller.principals.insert(caller.principals.end(), others->second.begin(), others->second.end());
  return caller;
}

bool Caller::acts_for(const std::string& person) const { return is_in(person, principals); }

void admit(Rule rule, const std::optional<Caller>& caller, const Snapshot& snapshot, const std::string& subject,
           const Json& retired) {
  if (rule == Rule::anyone) return;
  if (!caller)
    throw Rejection(401,
                    "Sign in, or send `Authorization: Bearer TOKEN` with a token that has not expired or been ended.");
  if (rule == Rule::administrator && !caller->is_administrator)
    throw Rejection(403, "Only an administrator may do this.");
  if (rule == Rule::signed_in || rule == Rule::administrator) return;
  if (rule == Rule::person_editor || rule == Rule::person_or_assistant)
    return admit_to_person(rule, *caller, *snapshot.staff, subject);
  if (const MeetingCase* meeting = snapshot.meeting(subject))
    return admit_to_meeting(rule, *caller, snapshot, *meeting);
  if (!may_see_retired(*caller, snapshot, retired)) hide("meeting");
  if (rule != Rule::meeting_reader) throw Rejection(409, "This meeting is over. Ask for a new one.");
}

// A member of a pool is in it only if they were chosen.
bool is_an_insider(const std::string& name, const Snapshot& snapshot, const MeetingCase& meeting) {
  const MeetingRow& row = *meeting.row;
  if (row.request.owner == name || row.asks(name)) return true;
  return (row.concerns(name) || !row.request.with_chosen_of.empty()) &&
         std::ranges::any_of(snapshot.invites_of(meeting),
                             [&](const Invite& invite) { return is_in(name, invite.attendees); });
}

std::set<std::string> insiders_of(const Snapshot& snapshot, const MeetingCase& meeting) {
  std::set<std::string> names(meeting.row->people.begin(), meeting.row->people.end());
  names.insert(meeting.row->request.owner);
  for (const Invite& invite : snapshot.invites_of(meeting))
    names.insert(invite.attendees.begin(), invite.attendees.end());
  std::erase_if(names, [&](const std::string& name) {
    return snapshot.staff->named(EntityKind::person, name) == nullptr || !is_an_insider(name, snapshot, meeting);
  });
  return names;
}

bool may_see(const Caller& caller, const Snapshot& snapshot, const MeetingCase& meeting) {
  return (caller.is_administrator && !meeting.row->is_private()) || acts_for_an_insider(caller, snapshot, meeting);
}

bool may_see_retired(const Caller& caller, const Snapshot& snapshot, const Json& retired) {
  if (retired.is_null()) return false;
  const std::vector<std::string> insiders = texts_at(retired, "insiders");
  return (caller.is_administrator && !is_on(retired.at("keys"), "private")) ||
         std::ranges::any_of(caller.principals, [&](const std::string& name) {
           return is_in(snapshot.staff->named(EntityKind::person, name)->id, insiders);
         });
}

bool may_edit(const Caller& caller, const MeetingRow& row) {
  return caller.is_administrator || caller.acts_for(row.request.owner);
}

bool may_pin_over(const Caller& caller, const MeetingRow& other) { return may_edit(caller, other); }

bool may_move(const Caller& caller, const MeetingRow& row, const Invite& occurrence) {
  const std::span<const std::string> people = people_named_in(occurrence);
  return caller.acts_for(row.request.owner) ||
         (people.size() <= 2 &&
          std::ranges::any_of(people, [&](const std::string& name) { return caller.acts_for(name); }));
}

std::string reason_for(const Caller& caller, const Snapshot& snapshot, const std::string& marked) {
  const Staff& staff = *snapshot.staff;
  const Entity* reader = staff.find(EntityKind::person, caller.id);
  const bool is_elsewhere = reader != nullptr && staff.zone_of(*reader) != staff.team.zone;
  static const std::regex kTime(R"(\d\d:\d\d)");
  const std::string zone =
      is_elsewhere && std::regex_search(marked, kTime) ? " (times in " + staff.team.zone.name() + ')' : "";
  return with_marks_replaced(marked + zone, [&](const std::string& id) {
    const MeetingCase* meeting = snapshot.meeting(id);
    return meeting != nullptr && may_see(caller, snapshot, *meeting) ? in_quotes(meeting->row->request.title)
                                                                     : "another meeting";
  });
}

bool may_see_status(const Caller& caller, EntityKind kind, const Entity& entity) {
  return caller.is_administrator || (kind == EntityKind::person && caller.acts_for(entity.name()));
}

Json visible_keys(const Caller& caller, EntityKind kind, const Entity& entity) {
  Json keys{{"id", entity.id}};
  if (kind == EntityKind::person) keys["role"] = "member";
  for (const auto& [name, value] : entity.keys.items()) {
    if (key_named(kind, name)->is_public || may_see_status(caller, kind, entity)) keys[name] = value;
  }
  // A secret address would show an administrator all of someone's calendar.
  if (kind == EntityKind::person && !caller.acts_for(entity.name()))
    set_texts(keys, "calendar", mapped(texts_at(keys, "calendar"), [](const std::string& one) {
                return is_address(one) ? shown_address(one) : one;
              }));
  return keys;
}

// Someone who cannot sign in needs an administrator to set their hours.
bool may_set(const Caller& caller, const Entity& person, Key::Setter setter) {
  switch (setter) {
    case Key::Setter::editor:
      return true;
    case Key::Setter::administrator:
      return caller.is_administrator;
    case Key::Setter::person_or_assistant:
      return caller.acts_for(person.name()) || (caller.is_administrator && !person.keys.contains("email"));
    case Key::Setter::person_or_administrator:
      return caller.id == person.id || caller.is_administrator;
    case Key::Setter::person_alone:
      break;
  }
  return caller.id == person.id;
}

bool may_hand_over_a_link(const Snapshot& snapshot, const Entity& person, bool has_signed_in) {
  const auto is_a_secret_of_theirs = [&](const auto& entry) {
    return entry.second.row->is_private() && is_an_insider(person.name(), snapshot, entry.second);
  };
  return !has_signed_in && !person.keys.contains("calendar") && !snapshot.staff->assists.contains(person.name()) &&
         std::ranges::none_of(snapshot.meetings, is_a_secret_of_theirs);
}

void check_keys_of_person(const Caller& caller, const Entity& person, const Patched& patched) {
  constexpr std::array kWhoMay{"", "an administrator", "this person and their assistants",
                               "this person and administrators", "this person"};
  for (const std::string& name : patched.changed) {
    const Key::Setter setter = key_named(EntityKind::person, name)->setter;
    // Whoever adds a person gives them their first hours.
    const bool is_new = person.made == 0 && setter != Key::Setter::person_alone;
    if (!is_new && !may_set(caller, person, setter))
      throw Rejection(403, name, fmt::format("only {} may set this.", kWhoMay.at(static_cast<std::size_t>(setter))));
  }
}

void check_keys_of_meeting(const Caller& caller, const Snapshot& snapshot, const MeetingCase* old,
                           const MeetingRow& row, const Patched& patched) {
  if (old != nullptr && !may_see(caller, snapshot, *old)) {
    // Any other key could open it to them, or to someone of their choice.
    constexpr std::array kOfItsTime{"pinned",   "earliest", "latest", "hours", "length",
                                    "priority", "moves",    "notice", "except"};
    for (const std::string& name : patched.named) {
      if (!is_in(name, kOfItsTime))
        throw Rejection(403, name, "this meeting is private, so you may only change when it is, or cancel it.");
    }
  }
  if (caller.is_administrator) return;
  if (patched.has_changed("priority") && row.request.priority == Priority::must)
    throw Rejection(403, "priority", "only an administrator gives `must`. Write `high`.");
  const std::string& owner = row.request.owner;
  if (patched.has_changed("owner") && !caller.acts_for(owner) && (old == nullptr || !row.asks(owner)))
    throw Rejection(403, "owner",
                    old == nullptr
                        ? "you can ask only for yourself, and for those who have named you as their assistant."
                        : "hand it to someone who is in it.");
}

}  // namespace almanac::service
