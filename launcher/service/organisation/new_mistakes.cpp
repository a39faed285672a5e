#include "launcher/service/organisation/new_mistakes.hpp"

#include "common/explain/mistake_text.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/service/organisation/teams.hpp"

namespace almanac::service {
namespace {

// A mistake, with the entity that has it.
struct Finding {
  bool operator==(const Finding&) const = default;

  EntityKind kind = EntityKind::settings;
  std::string id;
  FieldError error;
};

Finding finding_at(const Staff& staff, const Team& team, const FieldPath& path, std::string message) {
  if (path.list == "meetings")
    return {EntityKind::meeting, team.meetings.at(path.index).id, {path.key, std::move(message)}};
  for (const EntityKind kind : {EntityKind::office, EntityKind::person, EntityKind::group, EntityKind::room}) {
    if (path.list == list_name_of(kind))
      return {kind, staff.entities[kind].at(path.index)->id, {path.key, std::move(message)}};
  }
  return {EntityKind::settings, staff.settings().id, {path.list.empty() ? path.key : path.list, std::move(message)}};
}

// "people[3].hours"
FieldPath path_in(const std::string& place) {
  const std::size_t opens = place.find('[');
  if (opens == std::string::npos) return {.key = place};
  const std::size_t closes = place.find(']');
  return {place.substr(0, opens), parse_number<std::size_t>(place.substr(opens + 1, closes - opens - 1)).value(),
          place.substr(closes + 2)};
}

std::vector<Finding> findings_in(const Snapshot& snapshot, const Occasion& occasion) {
  const Staff& staff = *snapshot.staff;
  const Team team = whole_team(snapshot);
  std::vector<Finding> findings = mapped(staff.complaints, [&](const FieldError& one) {
    return finding_at(staff, team, path_in(one.field), one.message);
  });
  for (const Mistake& mistake : validate(team, occasion)) {
    if (mistake.is_only_doubtful() ||
        (!staff.complaints.empty() && (mistake.wrong == Wrong::missing || mistake.wrong == Wrong::not_an_email)))
      continue;
    Finding finding =
        finding_at(staff, team, mistake.path, replaced(text_of(mistake), ", or add it to the plan.", "."));
    if (finding.kind == EntityKind::group)
      finding.error.field = mistake.wrong == Wrong::group_name_taken ? "name" : "members";
    if (finding.kind != EntityKind::meeting || !is_over(snapshot, *snapshot.meeting(finding.id), occasion.now))
      findings.push_back(std::move(finding));
  }
  return findings;
}

std::string words_about_another(const Snapshot& snapshot, const Caller& caller, const Finding& finding) {
  if (finding.kind == EntityKind::settings) return finding.error.message;
  const MeetingCase* meeting = snapshot.meeting(finding.id);
  if (finding.kind != EntityKind::meeting)
    return fmt::format("the {} {} would then have a mistake: {}", name_of(finding.kind),
                       in_quotes(snapshot.staff->find(finding.kind, finding.id)->name()), finding.error.message);
  const MeetingIds linked = with_linked(snapshot, {finding.id});
  if (std::ranges::all_of(linked,
                          [&](const std::string& id) { return may_see(caller, snapshot, *snapshot.meeting(id)); }))
    return fmt::format("the meeting {} ({}) would then have a mistake: {}", in_quotes(meeting->row->request.title),
                       finding.id, finding.error.message);
  return fmt::format("the meeting {} would then have a mistake in its `{}`. Ask its owner to change that first.",
                     finding.id, finding.error.field);
}

}  // namespace

void refuse_new_mistakes(const Snapshot& before, const Amendment& change, const Caller& caller,
                         std::span<const StaffDraft> drafts, bool is_removal) {
  constexpr std::size_t kMostErrors = 20;
  Occasion occasion = occasion_for(before, change.now);
  if (drafts.front().kind == EntityKind::settings) occasion.grid.reset();
  const std::vector<Finding> findings = findings_in(change.next, occasion);
  const std::vector<Finding> earlier = findings.empty() ? findings : findings_in(before, occasion);
  const auto cause_in = [](const StaffDraft& draft) { return draft.changed.empty() ? "id" : draft.changed.front(); };
  std::vector<FieldError> own;
  std::vector<FieldError> others;
  for (Finding finding : findings) {
    if (is_in(finding, earlier)) continue;
    if (is_removal) finding.error.message = "it still names this. Change that first.";
    const auto draft = std::ranges::find_if(
        drafts, [&](const StaffDraft& one) { return finding.kind == one.kind && finding.id == one.entity.id; });
    if (draft != drafts.end()) {
      own.push_back({draft->place + (finding.error.field.empty() ? cause_in(*draft) : finding.error.field),
                     finding.error.message});
    } else if (others.size() < kMostErrors) {
      others.push_back(
          {drafts.size() == 1 ? cause_in(drafts.front()) : "body", words_about_another(change.next, caller, finding)});
    }
  }
  reject_if_any(std::move(own));
  if (!others.empty()) throw Rejection(is_removal ? 409 : 422, std::move(others));
}

}  // namespace almanac::service
