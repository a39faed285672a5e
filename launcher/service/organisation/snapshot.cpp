#include "launcher/service/organisation/snapshot.hpp"

#include "common/support/text.hpp"

namespace almanac::service {
namespace {

constexpr char kMarkOfAMeeting = '\x1F';

}  // namespace

Outcome Outcome::read(const Json& json) {
  const auto state = static_cast<State>(std::ranges::find(kStateNames, text_at(json, "state")) - kStateNames.begin());
  return {json.at("version"), json.at("uid"), state, json.at("reason"), json.at("held_back"), json.at("skipped")};
}

Json Outcome::to_json() const {
  return {{"version", version},
          {"uid", uid},
          {"state", kStateNames.at(static_cast<std::size_t>(state))},
          {"reason", reason},
          {"held_back", held_back},
          {"skipped", skipped}};
}

std::string mark_of_meeting(const std::string& id) { return kMarkOfAMeeting + id + kMarkOfAMeeting; }

std::string with_marks_replaced(const std::string& text,
                                const std::function<std::string(const std::string&)>& words_for) {
  std::string words;
  bool is_a_mark = false;
  for (std::size_t from = 0, to = 0; from <= text.size(); from = to + 1, is_a_mark = !is_a_mark) {
    to = std::min(text.size(), text.find(kMarkOfAMeeting, from));
    words += is_a_mark ? words_for(text.substr(from, to - from)) : text.substr(from, to - from);
  }
  return words;
}

Outcome::State MeetingCase::state() const {
  if (row->is_cancelled()) return Outcome::State::cancelled;
  return is_planned() ? outcome->state : Outcome::State::waiting;
}

const MeetingCase* Snapshot::meeting(const std::string& id) const {
  const auto found = meetings.find(id);
  return found == meetings.end() ? nullptr : &found->second;
}

std::span<const Invite> Snapshot::invites_of(const MeetingCase& meeting) const {
  const std::shared_ptr<const Dossier> dossier = record.dossier(meeting.outcome->uid);
  return dossier ? dossier->part.invites : std::span<const Invite>();
}

std::string Snapshot::new_id(EntityKind kind) {
  std::string id;
  do {
    id = name_of(kind).front() + std::to_string(++changes);
  } while (meetings.contains(id) || staff->find(EntityKind::person, id) != nullptr);
  return id;
}

std::vector<const Invite*> standing_invites(std::span<const Invite> invites) {
  std::vector<const Invite*> standing;
  for (const Invite& invite : invites) {
    if (!invite.cancelled) standing.push_back(&invite);
  }
  return standing;
}

}  // namespace almanac::service
