#include "common/explain/quality_text.hpp"

#include <fmt/format.h>

#include "common/model/metrics.hpp"

namespace almanac {

std::optional<Quality> quality_of(const Schedule& schedule) {
  if (!schedule.net_bound && (!schedule.upper_bound || schedule.discomfort != 0)) return std::nullopt;
  if (count_placed(schedule.meetings) == 0 && (schedule.net_bound ? schedule.net_bound : schedule.upper_bound) == 0)
    return std::nullopt;
  const double net = schedule.welfare - schedule.discomfort;
  const double bound = schedule.net_bound ? *schedule.net_bound : *schedule.upper_bound;
  const bool is_of_all = bound == schedule.upper_bound || count_placed(schedule.meetings) == schedule.meetings.size();
  const std::string best =
      fmt::format("the best possible{} (upper bound {:.3f})", is_of_all ? "" : " for these meetings", bound);
  if (bound - net <= 1e-9 * std::abs(bound)) return Quality{net, bound, best};
  // Where discomfort takes most of the welfare, a share of what is left says little.
  if (net < schedule.welfare / 2 || net <= 0)
    return Quality{net, bound, fmt::format("within {:.3f} of {}", std::ceil((bound - net) * 1000) / 1000, best)};
  // Such a bound is too loose to say anything of the schedule.
  constexpr double kLeastShareShown = 0.8;
  if (net < kLeastShareShown * bound) return std::nullopt;
  // Rounded down, so that "at least" stays true.
  return Quality{net, bound, fmt::format("at least {:.1f}% of {}", std::floor(net / bound * 1000) / 10, best)};
}

}  // namespace almanac
