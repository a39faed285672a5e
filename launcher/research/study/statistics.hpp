#pragma once

#include <cmath>
#include <numeric>
#include <span>

namespace almanac {

struct Estimate {
  double mean = 0;
  double error = 0;  // The standard error of the mean; 0 for a single value.
};

inline Estimate estimate(std::span<const double> values) {
  if (values.empty()) return {};
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, count > 1 ? std::sqrt(squares / (count - 1) / count) : 0};
}

// Half the width of the 95% confidence interval of the values' mean, by Student's t; 0 for a single value.
double confidence_margin(std::span<const double> values);

}  // namespace almanac
