#include "launcher/research/generator/preference_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace almanac {
namespace {

constexpr std::array<double, 24> kByHour{0.02, 0.02, 0.02, 0.02, 0.02, 0.02, 0.05, 0.2, 0.55, 0.9,  0.95, 0.85,
                                         0.35, 0.7,  0.9,  0.85, 0.7,  0.4,  0.2,  0.1, 0.05, 0.05, 0.02, 0.02};
constexpr double kLastDay = 0.3;
constexpr double kAfterDeadline = 0.1;
constexpr double kNoise = 0.1;

std::vector<double> slot_preferences(const GeneratorSettings& settings) {
  const int slots = settings.calendar.slots_per_day;
  std::vector<double> preferences(slots, 1);
  for (int slot = 0; slot < slots && !settings.random_preferences; ++slot) {
    preferences[slot] = kByHour.at((2 * slot + 1) * 12 / slots);  // The hour at the slot's middle.
  }
  return preferences;
}

std::vector<double> day_preferences(const GeneratorSettings& settings) {
  const int days = settings.calendar.days;
  std::vector<double> preferences(days, 1);
  for (int day = 1; day < days && !settings.random_preferences; ++day) {
    const double step = day < settings.deadline ? 1 : kAfterDeadline;
    preferences[day] = settings.deadline ? step : std::pow(kLastDay, day / (days - 1.0));
  }
  return preferences;
}

}  // namespace

PreferenceModel::WeightedDraw::WeightedDraw(std::vector<double> shares)
    : weights(std::move(shares)), running_total(weights.size()) {
  std::partial_sum(weights.begin(), weights.end(), running_total.begin());
}

int PreferenceModel::WeightedDraw::draw(Random& random) const {
  return static_cast<int>(std::ranges::lower_bound(running_total, random.unit() * running_total.back()) -
                          running_total.begin());
}

PreferenceModel::PreferenceModel(const GeneratorSettings& settings)
    : settings_(settings), time_of_day_(slot_preferences(settings)), day_(day_preferences(settings)) {}

void PreferenceModel::fill_in(Meeting& meeting, Random& random) const {
  const std::vector<Slot> starts = starts_to_consider(meeting.length, random);
  std::vector<std::vector<Preference>> preferences(meeting.attendees.size());
  for (std::vector<Preference>& own : preferences) own = draw_preferences(starts, random);

  std::vector<std::pair<Utility, std::size_t>> common;
  for (std::size_t start = 0; start < starts.size(); ++start) {
    Utility utility = 0;
    for (const auto& values : preferences) utility += values[start];
    if (std::ranges::all_of(preferences, [&](const auto& values) { return values[start] > 0; }))
      common.emplace_back(utility, start);
  }
  std::ranges::sort(common, std::greater{});
  common.resize(std::min<std::size_t>(common.size(), settings_.starts));
  std::ranges::sort(common, {}, &std::pair<Utility, std::size_t>::second);
  for (std::size_t i = 0; i < meeting.attendees.size(); ++i) {
    for (const auto& [utility, start] : common)
      meeting.attendees[i].offers.push_back({starts[start], preferences[i][start]});
  }
}

// A long calendar is sampled, by preference, so that the work stays in proportion to the starts that are kept.
std::vector<Slot> PreferenceModel::starts_to_consider(Slot length, Random& random) const {
  const Calendar& calendar = settings_.calendar;
  const int enough = 16 * std::max(settings_.starts, 24);
  std::vector<Slot> starts(std::min(enough, calendar.slots()));
  std::iota(starts.begin(), starts.end(), 0);
  if (calendar.slots() > enough) {
    for (Slot& start : starts) {
      start = day_.draw(random) * calendar.slots_per_day;
      start += time_of_day_.draw(random);
    }
    std::ranges::sort(starts);
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  }
  std::erase_if(starts, [&](Slot start) { return !calendar.holds(start, length); });
  return starts;
}

std::vector<Preference> PreferenceModel::draw_preferences(const std::vector<Slot>& starts, Random& random) const {
  const int slots_per_day = settings_.calendar.slots_per_day;
  const int most_blocked = settings_.blocked.value_or(std::min(4, slots_per_day / 6));
  std::vector<Preference> values;
  values.reserve(starts.size());
  std::vector<int> blocked;
  int day = -1;
  for (const Slot start : starts) {
    if (std::exchange(day, start / slots_per_day) != start / slots_per_day) {
      blocked.resize(random.between(0, most_blocked));
      for (int& slot : blocked) slot = time_of_day_.draw(random);
    }
    const bool open = std::ranges::find(blocked, start % slots_per_day) == blocked.end();
    values.push_back(open ? to_preference(std::max(1.0, std::round(draw_preference(start, random) * 1000)) / 1000) : 0);
  }
  return values;
}

double PreferenceModel::draw_preference(Slot start, Random& random) const {
  if (settings_.random_preferences) return random.unit();
  const int slots_per_day = settings_.calendar.slots_per_day;
  const double mean = day_.weights[start / slots_per_day] * time_of_day_.weights[start % slots_per_day];
  for (;;) {
    if (const double value = random.normal(mean, kNoise); value > 0 && value <= 1) return value;
  }
}

}  // namespace almanac
