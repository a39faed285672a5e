#pragma once

#include <vector>

#include "common/support/random.hpp"
#include "launcher/research/generator/generator.hpp"

namespace almanac {

// Gives attendees their preferences: an office day, sooner before later, noise, and slots blocked at random.
class PreferenceModel {
 public:
  explicit PreferenceModel(const GeneratorSettings& settings);

  void fill_in(Meeting& meeting, Random& random) const;

 private:
  // Draws a position by its weight.
  struct WeightedDraw {
    explicit WeightedDraw(std::vector<double> shares);
    int draw(Random& random) const;

    std::vector<double> weights;
    std::vector<double> running_total;
  };

  std::vector<Slot> starts_to_consider(Slot length, Random& random) const;
  std::vector<Preference> draw_preferences(const std::vector<Slot>& starts, Random& random) const;
  double draw_preference(Slot start, Random& random) const;

  GeneratorSettings settings_;
  WeightedDraw time_of_day_;
  WeightedDraw day_;
};

}  // namespace almanac
