// The part of the `Narrator` that speaks of a series as a whole.
#include <fmt/core.h>

#include "common/formats/schedules/series_summary.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"
#include "launcher/inspect/explain/narrator.hpp"

namespace almanac {
namespace {

std::string tally(const std::vector<OtherStandingTime>& others) {
  // In the order of `OtherStandingTime::Verdict`.
  constexpr std::array kVerdicts{"would have more exceptions", "would have fewer exceptions",
                                 "would do at least as well", "would suit them less", "would cost their days more"};
  std::vector<std::string> parts;
  for (std::size_t verdict = 0; verdict < kVerdicts.size(); ++verdict) {
    const auto count =
        std::ranges::count(others, static_cast<OtherStandingTime::Verdict>(verdict), &OtherStandingTime::verdict);
    const bool are_all = count > 1 && count == std::ssize(others);
    if (count > 0) parts.push_back(fmt::format("{} {}", are_all ? "all" : with_commas(count), kVerdicts.at(verdict)));
  }
  return fmt::format("Of {} within its attendees' hours, {}.\n", counted(others.size(), "other standing time"),
                     listed(parts));
}

}  // namespace

std::optional<std::string> Narrator::explain_series(const std::string& id, std::size_t most_starts) const {
  const Timetable timetable = timetable_of(instance_, schedule_.meetings);
  const std::vector<SeriesSummary> all = summarise_series(timetable);
  const auto series =
      std::ranges::find_if(all, [&](const SeriesSummary& one) { return equal_ignoring_case(one.id, id); });
  if (series == all.end()) return std::nullopt;
  const MeetingId usual(series->usual - timetable.entries.data());
  std::string text = series->usual->start
                         ? fmt::format("{} is a series: {} {}, {}.\n", in_quotes(series->id), series->days,
                                       series->times, series->span)
                         : fmt::format("{} is a series, and no occurrence has a place.\n", in_quotes(series->id));
  if (series->usual->start && view_ != View::one_host) {
    text += series->exceptions.empty() ? "It has no exceptions.\n" : "";
    for (const SeriesSummary::Exception& exception : series->exceptions)
      text += fmt::format("  {}: {}\n", exception.date, printable(exception.what));
  }
  return text + "Each occurrence can be explained by its own id, as this one.\n\n" +
         explain(regular_occurrence_like(usual).value_or(usual), most_starts, nullptr);
}

bool Narrator::has_its_standing_time(MeetingId id) const {
  const Placement& placement = schedule_.meetings[id];
  return placement.start && placement.standing && placement.reason.empty() && !instance_.meetings[id].pinned;
}

std::optional<MeetingId> Narrator::regular_occurrence_like(MeetingId usual) const {
  if (has_its_standing_time(usual)) return usual;
  for (const MeetingId id : instance_.meetings.ids()) {
    const std::optional<Recurrence>& series = instance_.meetings[id].series;
    if (series && series->id == instance_.meetings[usual].series->id && has_its_standing_time(id)) return id;
  }
  return std::nullopt;
}

std::string Narrator::other_standing_times(MeetingId id, std::size_t most) const {
  if (instance_.meetings[id].series->standing) return "The series is pinned to that time.\n";
  const std::vector<OtherStandingTime> others =
      almanac::other_standing_times(instance_, schedule_.meetings, alternatives_, id);
  if (others.empty()) return "The series has no other standing time within its attendees' hours.\n";
  std::string text = tally(others);
  text += schedule_.revision > 0
              ? "A series keeps its standing time unless most of its occurrences would be exceptions.\n"
              : "The fewest exceptions count first, and then preferences and wishes.\n";
  text += scale(id);
  const Utility best = std::max(alternatives_.most_worth(id), others.front().worth);
  for (std::size_t nth = 0; nth < others.size() && most > 0; ++nth) {
    const OtherStandingTime& other = others[nth];
    const std::optional<std::string> lines = one_standing_time(other);
    if (!lines) continue;
    Slot first = INT32_MAX;
    for (const auto* occurrences : {&other.free, &other.blocked})
      first = std::min(first, occurrences->empty() ? first : occurrences->front().start);
    text += fmt::format("\nFrom {} (worth {:.2f} of {:.2f})\n  {}\n", moment_text(instance_.calendar, first),
                        to_real(other.worth), to_real(best), *lines);
    --most;
  }
  return text;
}

// It tells of one date: one that would become an exception, or else the one that would cost people's days the most.
std::optional<std::string> Narrator::one_standing_time(const OtherStandingTime& other) const {
  const std::size_t all = other.free.size() + other.blocked.size();
  std::vector<OtherStandingTime::Occurrence> newly_blocked = other.blocked;
  std::erase_if(newly_blocked, [&](const auto& one) {
    return !has_its_standing_time(one.id) || lacks_someone(instance_.meetings[one.id], schedule_.meetings[one.id]);
  });
  for (const auto& [id, start] : newly_blocked) {
    Alternative alternative{start};
    alternatives_.examine(id, alternative);
    if (view_ == View::shareable && alternative.is_closed_to_someone()) continue;
    return fmt::format("{} of {} could not be then. On {}:\n  {}", with_commas(other.blocked.size()),
                       counted(all, "occurrence"), moment_text(instance_.calendar, start),
                       joined(obstacles(id, alternative, nullptr), "\n  "));
  }
  if (!newly_blocked.empty() || other.free.empty()) return std::nullopt;
  std::optional<std::pair<Slot, WishCosts>> worst;
  for (const OtherStandingTime::Occurrence& one : other.free) {
    WishCosts costs = wish_costs(instance_, schedule_.meetings, alternatives_, one.id, one.start);
    if (!costs.harms.empty() && costs.dearer > (worst ? worst->second.dearer : 0))
      worst = {one.start, std::move(costs)};
  }
  std::string text = other.blocked.empty() ? "Every occurrence could be then." : "It would add no exception.";
  if (view_ == View::one_host) text = "Nothing on this host is in the way.";
  text += " Over all dates it " + balance(other.dearer, other.gain);
  if (!worst) return text;
  return fmt::format("{} On {}:\n  {}", text, moment_text(instance_.calendar, worst->first), harms(worst->second));
}

}  // namespace almanac
