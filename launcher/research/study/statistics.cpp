#include "launcher/research/study/statistics.hpp"

#include <boost/math/distributions/students_t.hpp>

namespace almanac {

double confidence_margin(std::span<const double> values) {
  if (values.size() < 2) return 0;
  const boost::math::students_t distribution(static_cast<double>(values.size() - 1));
  return boost::math::quantile(distribution, 0.975) * estimate(values).error;
}

}  // namespace almanac
