#include "launcher/research/generator/generator.hpp"

#include <algorithm>
#include <cmath>

#include "launcher/research/generator/office.hpp"
#include "launcher/research/generator/preference_model.hpp"

namespace almanac {
namespace {

// A logistic curve over the logarithm, which gives the long tail that surveys of meetings show.
double draw_log_logistic(Random& random, double median, double shape) {
  const double share = random.unit();
  return median * std::pow(share / (1 - share), 1 / shape);
}

Slot draw_length(Random& random, const Calendar& calendar) {
  constexpr double kLongestHours = 11;
  const double slots_per_hour = calendar.slots_per_day / 24.0;
  const double slots = std::ceil(std::min(kLongestHours, draw_log_logistic(random, 1.3, 1.8)) * slots_per_hour);
  return static_cast<Slot>(std::max(1.0, std::min(slots, std::floor(kLongestHours * slots_per_hour))));
}

std::size_t draw_size(Random& random, int people) {
  constexpr double kLargest = 90;
  const double size = std::clamp(std::round(draw_log_logistic(random, 7, 2.2)), 2.0, kLargest);
  return static_cast<std::size_t>(std::min<double>(size, people));
}

}  // namespace

Instance generate_instance(const GeneratorSettings& settings) {
  Random random(derive_seed(settings.seed, "generator"));
  Instance instance{.calendar = settings.calendar};
  for (int person = 0; person < settings.people; ++person)
    instance.people.push_back({.id = "p" + std::to_string(person)});
  const Office office(settings.people, random);
  const PreferenceModel preferences(settings);
  for (int number = 0; number < settings.meetings; ++number) {
    Meeting meeting{{.id = "m" + std::to_string(number), .length = draw_length(random, settings.calendar)}};
    for (const PersonId person : office.gather(draw_size(random, settings.people), random)) {
      meeting.attendees.push_back({.person = person});
    }
    preferences.fill_in(meeting, random);
    instance.meetings.push_back(std::move(meeting));
  }
  return instance;
}

}  // namespace almanac
