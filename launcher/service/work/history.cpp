#include "launcher/service/work/history.hpp"

#include "common/support/lists.hpp"

namespace almanac::service {
namespace {

// The ids of those who come to the one and not to the other. Someone who has only got a new name is neither.
std::vector<std::string> ids_only_in(const Staff& staff, const Invite& one, const Invite& other) {
  std::vector<std::string> ids;
  for (const std::string& name : one.attendees == other.attendees ? std::span<const std::string>() : one.attendees) {
    const Entity* person = staff.named(EntityKind::person, name);
    if (person != nullptr && (is_in(name, other.dropped) || is_in(name, other.named)) && !is_in(name, other.attendees))
      ids.push_back(person->id);
  }
  return ids;
}

}  // namespace

void log_history(Amendment& change, const std::string& id, std::span<const Invite> before,
                 std::span<const Invite> after) {
  const auto log = [&](const char* action, const Json& detail) { change.log(action, EntityKind::meeting, id, detail); };
  const MeetingCase* meeting = change.next.meeting(id);
  if (meeting == nullptr || meeting->row->is_cancelled()) return;
  const std::vector<const Invite*> standing = standing_invites(after);
  if (standing_invites(before).empty()) {
    if (!standing.empty()) log("placed", {{"to", utc_text(standing.front()->time.begins)}});
    return;
  }
  for (const Invite& invite : after) {
    const auto old = std::ranges::find(before, invite.id, &Invite::id);
    if (old == before.end() || (old->cancelled && invite.cancelled)) continue;
    const std::string from = utc_text(old->time.begins);
    const std::string to = utc_text(invite.time.begins);
    if (invite.cancelled) {
      log("taken out",
          {{"from", from}, {"why", invite.why.empty() ? "its series no longer has that date" : invite.why}});
    } else if (old->cancelled) {
      log("placed", {{"to", to}});
    } else if (from != to) {
      log("moved", {{"from", from},
                    {"to", to},
                    {"why", invite.why.empty() ? "its old time no longer suited its people" : invite.why}});
    } else {
      if (const auto ids = ids_only_in(*change.next.staff, *old, invite); !ids.empty())
        log("goes ahead without", {{"to", to}, {"people", ids}});
      if (const auto ids = ids_only_in(*change.next.staff, invite, *old); !ids.empty())
        log("has back", {{"to", to}, {"people", ids}});
    }
  }
}

}  // namespace almanac::service
