#include "common/compile/layout/relative_dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <map>

#include "common/support/random.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

std::string words_of(const std::optional<Moment>& time) {
  return time && time->day ? fmt::format("{}:{}", static_cast<int>(time->day->kind), time->day->value) : "";
}

// As if the row were seen for the first time. A weekday in `latest` counts from `earliest`.
FixedDates fixed_today(const Team::Request& request, Seconds today, Seconds first_day) {
  std::vector<std::string> names = mapped(request.attendees, [](const std::string& name) { return folded(name); });
  std::ranges::sort(names);
  FixedDates fixed{digest_of(request.id.empty() ? folded(request.title) : request.id), digest_of(joined(names, "\n")),
                   digest_of(words_of(request.earliest) + '/' + words_of(request.latest))};
  const auto midnight = [&](const std::optional<Moment>& time, Seconds from) {
    if (!time) return from;
    return time->day ? time->day->midnight(today, from) : floor_to(time->wall_clock, kDay);
  };
  const Seconds earliest = midnight(request.earliest, first_day);
  fixed.earliest = day_of(earliest);
  fixed.latest = day_of(midnight(request.latest, std::max(earliest, first_day)));
  return fixed;
}

std::optional<Moment> on_day(std::optional<Moment> time, Day day) {
  if (time && std::exchange(time->day, std::nullopt)) time->wall_clock += day * kDay;
  return time;
}

}  // namespace

std::vector<OwnDates> fix_relative_dates(Draft& draft, const Occasion& occasion) {
  const std::vector<Team::Request>& requests = draft.team.meetings;
  const Seconds today = floor_to(occasion.now + draft.team.zone.offset_at(occasion.now), kDay);
  std::map<std::size_t, FixedDates> unseen;
  for (std::size_t index = 0; index < requests.size(); ++index) {
    const Team::Request& request = requests[index];
    if (!words_of(request.earliest).empty() || !words_of(request.latest).empty() || !request.held_back.empty())
      unseen[index] = fixed_today(request, today, draft.dates->days.begins);
  }

  std::map<std::size_t, FixedDates> seen;
  std::list<FixedDates> earlier(occasion.fixed_dates.begin(), occasion.fixed_dates.end());
  // A row may have been given other people or another title. But once its dates are over, that asks for another
  // meeting.
  for (const bool must_be_the_same : {true, false}) {
    std::erase_if(unseen, [&](const auto& entry) {
      const auto& [index, row] = entry;
      const bool is_held_back = !requests[index].held_back.empty();
      const auto old = std::ranges::find_if(earlier, [&, &row = row](const FixedDates& one) {
        if (is_held_back) return !must_be_the_same && one.row == row.row;
        const int alike = static_cast<int>(one.row == row.row) + static_cast<int>(one.people == row.people);
        return one.words == row.words &&
               (must_be_the_same ? alike == 2 : alike == 1 && std::max(one.earliest, one.latest) >= day_of(today));
      });
      if (old == earlier.end()) return false;
      seen[index] = is_held_back ? *old : FixedDates{row.row, row.people, row.words, old->earliest, old->latest};
      earlier.erase(old);
      return true;
    });
  }
  std::erase_if(unseen, [&](const auto& entry) { return !requests[entry.first].held_back.empty(); });
  seen.merge(unseen);

  std::vector<OwnDates> all = mapped(requests, [](const Team::Request& request) {
    return OwnDates{request.earliest, request.latest};
  });
  for (const auto& [index, fixed] : seen) {
    all[index] = {on_day(all[index].earliest, fixed.earliest), on_day(all[index].latest, fixed.latest)};
    draft.instance.plan.fixed_dates.push_back(fixed);
    draft.instance.plan.records_now = true;
  }
  return all;
}

}  // namespace almanac
