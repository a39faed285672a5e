#pragma once

#include "agents/strategies/market/day_pricing.hpp"
#include "agents/strategies/market/price_points.hpp"
#include "agents/strategies/rounds/round_owner.hpp"

namespace almanac::market {

// One owner's part of the Lagrangian dual. Each price is the multiplier of the constraint that at most one meeting
// covers a point of the owner's time. A round moves it by a step, with momentum, towards where the demand for that
// point is 1.
//
// Invariant: every price is a whole number of at least 0, and the prices of starts and the total that a round sends
// come from the same prices of points. The bound needs nothing more of this class.
class OwnerPricing {
 public:
  // `days` is null if the owner has nothing to tell of them. It is given the starts.
  OwnerPricing(const OwnerBrief& brief, OwnerDays* days)
      : brief_(brief), days_(days), starts_(brief.invitations.size()), first_shares_(starts_.size()) {}

  void hear(std::size_t invitation, const proto::market::Demand& demanded);

  // For a room that some meeting keeps as a spare. That one pays nothing, so the prices can only steer, and prove
  // nothing.
  void leave_out_of_bound() { is_uncounted_ = true; }
  // Adjusts the prices and sends them. The first round brings the events' starts, so it also lays out `points`.
  void answer(PricePoints& points, Answers& answers);

 private:
  // `demand` and `breadth` are kept as their change from the point before, so that a start adds to two entries only.
  // They are whole numbers, so the order in which events are heard does not matter.
  struct Point {
    std::int64_t demand = 0;
    std::int64_t breadth = 0;  // Each demand, times the number of points that its start covers.
    Utility price = 0;
    double velocity = 0;
  };

  void lay_out(PricePoints& points);
  void send_prices(Answers& answers) const;
  template <class Message>
  void state_totals(Message& message) const;
  void add_demand(std::size_t invitation, std::span<const std::uint32_t> shares);
  void adjust(Point& point, std::int64_t demanded, std::int64_t breadth) const;

  const OwnerBrief& brief_;
  OwnerDays* days_;
  std::optional<DayPricing> day_pricing_;
  // For each invitation, its starts and its first demand for them. Needed only until lay_out() has run.
  std::vector<std::vector<Slot>> starts_;
  std::vector<std::vector<std::uint32_t>> first_shares_;
  std::vector<PricePoints::Range> ranges_;  // The points that each start of each invitation covers.
  std::vector<std::uint32_t> first_range_;  // Where each invitation's starts begin in `ranges_`.
  std::vector<Point> points_;               // One more than there are points, for the change after the last.
  std::vector<Utility> running_total_;      // The sum of the prices of all points before each one.
  double heat_ = 0;
  bool is_uncounted_ = false;
};

}  // namespace almanac::market
