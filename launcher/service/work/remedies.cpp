#include "launcher/service/work/remedies.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac::service {
namespace {

constexpr auto kTimeForRemedies = std::chrono::seconds(3);
constexpr std::size_t kMostPeopleTried = 12;

// Changes of one kind, from the smallest to the largest. If one of them works, so do all after it.
struct Ladder {
  std::string kind;
  std::vector<Json> steps;
  std::string person;
};

std::vector<Json> shorter_lengths(int minutes, int step) {
  std::vector<Json> lengths;
  for (int shorter = (minutes - 1) / step * step; shorter >= step && 3 * shorter >= minutes; shorter -= step)
    lengths.push_back({{"length", fmt::format("{}m", shorter)}});
  return lengths;
}

std::vector<Json> later_ends(const Moment& latest, const Interval& days) {
  std::vector<Json> ends;
  for (Seconds day = std::max(floor_to(latest.wall_clock, kDay) + (latest.has_time ? 0 : kDay), days.begins);
       day < days.ends; day += kDay)
    ends.push_back({{"latest", date_text(day)}});
  return ends;
}

std::vector<Json> earlier_beginnings(const Moment& earliest, const Interval& days) {
  std::vector<Json> beginnings;
  for (Seconds day = floor_to(std::min(earliest.wall_clock, days.ends) - 1, kDay); day >= days.begins; day -= kDay)
    beginnings.push_back({{"earliest", date_text(day)}});
  return beginnings;
}

// One who is named as optional is so even if a group requires them.
Json without_requiring(const Json& keys, const std::string& name) {
  std::vector<std::string> optional = texts_at(keys, "optional");
  optional.push_back(name);
  Json change{{"optional", optional}};
  for (const char* key : {"attendees", "essential"}) {
    if (std::vector<std::string> names = texts_at(keys, key); std::erase(names, name) > 0) change[key] = names;
  }
  return change;
}

// Those whom the reason names come first. A meeting makes no sense without its owner, or without one of two.
std::vector<std::string> people_to_try(const Staff& staff, const Team::Request& request, const std::string& reason) {
  std::set<std::string> required;
  std::set<std::string> groups;
  staff.resolve(request.attendees, required, groups);
  std::erase_if(required, [&](const std::string& name) { return is_in(name, request.optional); });
  if (required.size() + request.pools.size() < 3) return {};
  required.erase(request.owner);
  std::vector<std::string> people(required.begin(), required.end());
  std::ranges::stable_sort(people, {}, [&](const std::string& name) { return reason.find(name); });
  people.resize(std::min(people.size(), kMostPeopleTried));
  return people;
}

std::vector<Ladder> ladders_for(const Staff& staff, const MeetingRow& row, const std::string& reason, Seconds now) {
  const Team::Request& request = row.request;
  const Json& keys = row.entity.keys;
  const Interval days = staff.dates(now).days;
  std::vector<Ladder> ladders;
  const auto add_if = [&](bool applies, const char* kind, const Json& change) {
    if (applies) ladders.push_back({kind, {change}});
  };
  add_if(keys.contains("pinned"), "unpinned", {{"pinned", nullptr}});
  ladders.push_back({"shorter", shorter_lengths(request.minutes, staff.team.slot_minutes)});
  if (request.latest) ladders.push_back({"later", later_ends(*request.latest, days)});
  if (request.earliest) ladders.push_back({"sooner", earlier_beginnings(*request.earliest, days)});
  add_if(request.notice.value_or(staff.team.notice) > 0, "sooner", {{"notice", "0"}});
  add_if(keys.contains("hours"), "any hours", {{"hours", nullptr}});
  add_if(!request.rooms.empty() || !request.needs.empty(), "any room", {{"rooms", "any"}, {"needs", nullptr}});
  add_if(keys.contains("rooms") || keys.contains("needs"), "no room",
         {{"rooms", nullptr}, {"needs", nullptr}, {"in_person", nullptr}});
  add_if(keys.contains("after"), "no order", {{"after", nullptr}, {"min_gap", nullptr}, {"max_gap", nullptr}});
  for (const std::string& name : people_to_try(staff, request, reason))
    ladders.push_back({"without", {without_requiring(keys, name)}, name});
  return ladders;
}

// The best time, if all who are required can come to it and no other meeting loses its place.
std::optional<Interval> workable_time(const Preview& preview, const Team::Request& request) {
  if (preview.times.empty()) return std::nullopt;
  const PreviewedTime& best = preview.times.front();
  const bool works =
      std::ranges::all_of(best.absent, [&](const std::string& name) { return is_in(name, request.optional); }) &&
      std::ranges::all_of(best.moves, [](const PreviewedTime::Move& move) { return move.to.has_value(); });
  return works ? std::optional(best.time) : std::nullopt;
}

// The largest step is tried first, since most ladders lead nowhere.
std::optional<Remedy> lowest_step(const Ladder& ladder,
                                  const std::function<std::optional<Interval>(const Json&)>& time_with) {
  std::optional<Remedy> found;
  for (std::size_t first = 0, end = ladder.steps.size(); first < end;) {
    const std::size_t tried = found ? (first + end) / 2 : end - 1;
    if (const std::optional<Interval> time = time_with(ladder.steps[tried])) {
      found = {ladder.kind, ladder.steps[tried], ladder.person, *time};
      end = tried;
    } else {
      first = tried + 1;
    }
  }
  return found;
}

}  // namespace

std::vector<Remedy> remedies_for(const Snapshot& asked, const Caller& caller, const std::string& id,
                                 const Readings& readings, Seconds now) {
  const auto deadline = std::chrono::steady_clock::now() + kTimeForRemedies;
  const MeetingRow& row = *asked.meeting(id)->row;
  const Preview unchanged = preview_of(asked, id, {}, readings, now);
  if (workable_time(unchanged, row.request)) return {};
  const auto time_with = [&](const Json& change) -> std::optional<Interval> {
    if (std::chrono::steady_clock::now() > deadline) return std::nullopt;
    try {
      const Snapshot changed = with_draft(asked, draft_meeting(asked, caller, id, change, now));
      return workable_time(preview_of(changed, id, {}, readings, now), changed.meeting(id)->row->request);
    } catch (const Rejection&) {  // The request does not allow this change.
      return std::nullopt;
    }
  };
  std::vector<Remedy> remedies;
  for (const Ladder& ladder : ladders_for(*asked.staff, row, unchanged.reason, now)) {
    if (std::optional<Remedy> remedy = lowest_step(ladder, time_with)) remedies.push_back(std::move(*remedy));
  }
  return remedies;
}

}  // namespace almanac::service
