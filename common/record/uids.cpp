#include "common/record/uids.hpp"

#include <fmt/format.h>

#include "common/support/random.hpp"

namespace almanac {
namespace {

std::string uid_from(std::uint64_t seed, const std::string& text) {
  return fmt::format("{:016x}{:016x}{}", derive_seed(seed, "uid", text), derive_seed(seed, "uid, second half", text),
                     kUidEnding);
}

// Only a plan without any `id` gets UIDs that depend on the order of its rows, and only at the first attempt.
std::string candidate_uid(const Instance& instance, const Meeting& meeting, int attempt) {
  const PlanFacts& plan = instance.plan;
  const MeetingMarks& marks = meeting.marks;
  if (attempt == 0 && !meeting.uid.empty()) return meeting.uid;
  if (attempt == 0 && plan.id.empty() && marks.key.empty() && !meeting.series)
    return uid_for(instance.calendar, plan.name, meeting.id);
  const bool for_all_time = !plan.id.empty() && !marks.key.empty();
  return uid_from(
      for_all_time ? 0 : instance.calendar.utc(0),
      fmt::format("{}\n{}\n{}", plan.id.empty() ? plan.name : plan.id,
                  marks.key.empty() ? meeting.title + '\n' + marks.people + marks.dates : marks.key, attempt));
}

}  // namespace

std::string uid_for(const Calendar& calendar, const std::string& plan, const std::string& meeting) {
  return uid_from(calendar.utc(0), plan + '\n' + meeting);
}

std::string uid_for_row(const std::string& plan_id, const std::string& row_id) {
  return uid_from(0, fmt::format("{}\n{}\n0", plan_id, row_id));
}

void give_new_uids(Instance& instance, const std::set<MeetingId>& meetings, std::set<std::string> taken) {
  for (const MeetingId id : instance.meetings.ids()) {
    if (!meetings.contains(id)) taken.insert(instance.meetings[id].uid);
  }
  std::map<std::string, int> attempts;  // By first candidate, so that many identical rows do not each start from 0.
  std::map<std::string, std::string> of_series;
  for (const MeetingId id : meetings) {
    const std::optional<Recurrence>& series = instance.meetings[id].series;
    if (series && of_series.contains(series->id)) {
      instance.meetings[id].uid = of_series[series->id];
      continue;
    }
    std::string uid = candidate_uid(instance, instance.meetings[id], 0);
    for (int& attempt = attempts[uid]; !taken.insert(uid).second;)
      uid = candidate_uid(instance, instance.meetings[id], ++attempt);
    instance.meetings[id].uid = uid;
    if (series) of_series[series->id] = uid;
  }
}

std::set<std::string> own_uids(const Instance& instance) {
  std::set<std::string> uids;
  for (const Meeting& meeting : instance.meetings) {
    if (!meeting.held) uids.insert(meeting.uid);
  }
  for (const Invite& invite : instance.sent()) {
    if (invite.cancelled || !instance.plan.is_past(invite.time.begins, instance.calendar)) uids.insert(invite.uid);
  }
  uids.erase("");
  return uids;
}

bool Company::differs_from(const SeenEvent& event, const std::string& owner, const Invite* sent) const {
  if (sent != nullptr && sent->attendees.empty()) return false;  // A deployment's record does not say who had it.
  std::set<std::string> possible = people;
  if (sent != nullptr) {
    possible.insert(sent->all_named().begin(), sent->all_named().end());
    possible.insert(sent->dropped.begin(), sent->dropped.end());
  }
  if (!possible.contains(owner) && !rooms.contains(owner)) return true;
  constexpr std::string_view kOpening = "With ";
  if (!event.company || (!event.company->empty() && !event.company->starts_with(kOpening)) ||
      event.company->ends_with(" more"))
    return false;
  std::set<std::string> named{owner};
  // Names may hold commas and "and", so the list is read by the names that it should hold.
  for (std::string_view rest =
           std::string_view(*event.company).substr(std::min(kOpening.size(), event.company->size()));
       !rest.empty();) {
    std::string_view longest;
    for (const std::string& name : possible) {
      const std::string_view after = rest.substr(std::min(rest.size(), name.size()));
      if (rest.starts_with(name) && name.size() > longest.size() &&
          (after.empty() || after.starts_with(", ") || after.starts_with(" and ")))
        longest = name;
    }
    if (longest.empty()) return true;
    named.emplace(longest);
    rest.remove_prefix(longest.size());
    rest.remove_prefix(std::min<std::size_t>(rest.size(), rest.starts_with(',') ? 2 : 5));
  }
  const bool names_nobody = event.company->empty() && rooms.contains(owner);
  return sent == nullptr && (names_nobody ? required.size() > 1 : !std::ranges::includes(named, required));
}

}  // namespace almanac
