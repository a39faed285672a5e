#pragma once

#include "agents/strategies/market/parameters.hpp"
#include "proto/market.pb.h"

namespace almanac::market {

// The rules of trading and pressing where people have wishes or limits for their days.
//
// A place is then worth far more than any preference, yet a search must displace meetings freely to improve a full
// week. So an event stakes only a little, and counts on finding a new place. In an overfull week that hope is false:
// each displaced meeting displaces two, and the holds fall apart. "Risk" is the share of its bonus that an event with
// no way out adds to its stake. It is steered by feedback: it rises while too many events lack a hold, and falls
// otherwise.
class DayAnnealing {
 public:
  // `churn` is the share of the events that lack a hold, less the share that lack a kept start.
  void set_for_trading(std::uint32_t round, std::uint32_t rounds, double churn, bool left_out,
                       proto::market::Rules& rules);
  static void set_for_pressing(std::uint32_t round, proto::market::Rules& rules);

 private:
  double risk_ = kDayParameters.least_risk;
};

}  // namespace almanac::market
