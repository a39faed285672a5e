#pragma once

#include "agents/strategies/market/price_points.hpp"
#include "agents/strategies/rounds/round_owner.hpp"

namespace almanac::market {

// An owner in the rounds of pricing: time that is wanted more than once gets dearer, and other time cheaper.
class OwnerPricing {
 public:
  explicit OwnerPricing(const OwnerBrief& brief)
      : brief_(brief), starts_(brief.invitations.size()), first_shares_(starts_.size()) {}

  void hear(std::size_t invitation, const proto::market::Demand& demanded);

  // In the first round, which tells the events' starts, it also lays out `points`.
  void answer(PricePoints& points, Answers& answers);

 private:
  // Demand is kept as its change from one point to the next, and in whole numbers, so that order does not matter.
  struct Point {
    std::int64_t demand = 0;
    std::int64_t breadth = 0;  // Demand, times the number of points that it also asks for.
    Utility price = 0;
    double velocity = 0;
  };

  void lay_out(PricePoints& points);
  void add_demand(std::size_t invitation, std::span<const std::uint32_t> shares);
  void adjust(Point& point, std::int64_t demanded, std::int64_t breadth) const;

  const OwnerBrief& brief_;
  std::vector<std::vector<Slot>> starts_;                 // Until the lay-out,
  std::vector<std::vector<std::uint32_t>> first_shares_;  // as are these.
  std::vector<PricePoints::Range> ranges_;                // Of every start,
  std::vector<std::uint32_t> first_range_;                // and where each invitation's begin.
  std::vector<Point> points_;
  std::vector<Utility> running_total_;
  double heat_ = 0;
};

}  // namespace almanac::market
