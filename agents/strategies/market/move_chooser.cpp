#include "agents/strategies/market/move_chooser.hpp"

#include <array>
#include <cmath>

#include "agents/strategies/market/market.hpp"

namespace almanac::market {
namespace {

constexpr double kAnythingIsBetter = -1e18;
constexpr double kStakeTolerance = 0.2;
constexpr double kLeastStake = 0.015;  // Of the hold's value, however good the alternative.
constexpr double kGrudge = 0.045;      // Of the event's best utility,
constexpr float kGrudgeFade = 0.75;    // and what is left of it after a round.

// Quantiles of the Gumbel distribution: a look-up is far cheaper than two logarithms.
const std::array<float, 1024> kGumbel = [] {
  std::array<float, 1024> quantiles{};
  for (std::size_t i = 0; i < quantiles.size(); ++i) {
    quantiles.at(i) = static_cast<float>(-std::log(-std::log((static_cast<double>(i) + 0.5) / quantiles.size())));
  }
  return quantiles;
}();

float faded(float grudge) { return grudge > 1 ? grudge * kGrudgeFade : 0; }

}  // namespace

MoveChooser::MoveChooser(const EventBrief& brief, const CandidateTable& table, const ConflictTable& conflicts)
    : table_(table),
      conflicts_(conflicts),
      random_(brief.seed),
      tolls_(brief.candidates.size()),
      grudges_(tolls_.size()) {}

void MoveChooser::learn_prices(const EventPricing& pricing) {
  for (std::size_t k = 0; k < tolls_.size(); ++k) tolls_[k] = static_cast<float>(pricing.toll(k));
}

void MoveChooser::calm_down() {
  urgency_ = 0;
  std::ranges::fill(grudges_, 0);
}

void MoveChooser::note_displacement(std::size_t candidate) {
  grudges_[candidate] += static_cast<float>(kGrudge * static_cast<double>(table_.top));
}

double MoveChooser::noise() { return kGumbel[random_() >> 54U]; }

Utility MoveChooser::state_stake(std::size_t held, double value, double fallback, const proto::market::Rules& rules) {
  const double stake = std::max(kLeastStake * (value - static_cast<double>(table_.top_bonus)),
                                rules.stake_share() * (value - fallback) + rules.price_in_stake() * tolls_[held]);
  // A new stake is told to every meeting of every attendee, so a small change is not worth telling.
  if (std::abs(stake - stated_stake_) > kStakeTolerance * stated_stake_) stated_stake_ = stake;
  return static_cast<Utility>(std::clamp<double>(stated_stake_, 1, kMostStake));
}

MoveChooser::Stance MoveChooser::take_stance(const std::optional<Hold>& held, const proto::market::Rules& rules) {
  using Rules = proto::market::Rules;
  const auto top = static_cast<double>(table_.top);
  if (!held) urgency_ += rules.urgency() * (top + static_cast<double>(table_.top_bonus));
  const bool may_displace = rules.displace() == Rules::ANYONE || (rules.displace() == Rules::UNSCHEDULED && !held);
  // A trace of noise spreads newcomers over equally good starts.
  const double spread = top * (held ? rules.temperature() : std::max(rules.temperature(), 1e-6));
  const double weight = rules.price_weight();
  const auto value = [&](std::size_t k, Utility worth) {
    return static_cast<double>(worth) - weight * tolls_[k] + urgency_;
  };
  const Utility held_worth = held ? conflicts_.worth_with(held->candidate, held->guests) : 0;
  const double held_value = held ? value(held->candidate, held_worth) : 0;
  const double stay = held_value + spread * noise();

  const std::vector<ConflictTable::Prospect>& prospects = conflicts_.prospects();
  const bool choosy = held || may_displace;
  double best = choosy ? stay : kAnythingIsBetter;
  double best_luck = 0;
  std::optional<std::size_t> wanted;
  double fallback = 0;
  double luck = 0;
  for (std::size_t k = 0; k < prospects.size(); ++k) {
    if (k == 0 || table_.start_of[k] != table_.start_of[k - 1]) luck = spread * noise();  // One draw for all its rooms.
    grudges_[k] = faded(grudges_[k]);
    if (tolls_[k] == kRuledOut || (held && k == held->candidate)) continue;
    const double plain = value(k, prospects[k].worth) - grudges_[k];
    if (prospects[k].cost == 0) fallback = std::max(fallback, plain);
    const double net = plain + luck - static_cast<double>(prospects[k].cost);
    if (net <= best || (prospects[k].cost > 0 && !may_displace)) continue;
    best = net;
    best_luck = luck;
    wanted = k;
  }

  Stance stance;
  if (held) {
    stance.stake = state_stake(held->candidate, held_value, fallback, rules);
    // Guests who have become free can join where it is.
    const auto better_seated = static_cast<double>(prospects[held->candidate].worth - held_worth);
    if (better_seated > best - stay && prospects[held->candidate].cost == 0) {
      stance.want = {
          {held->candidate, conflicts_.best_guests(held->candidate)}, static_cast<double>(held_worth), better_seated};
      return stance;
    }
  }
  if (wanted) {
    const double hurdle = choosy ? stay - best_luck - value(*wanted, 0) + grudges_[*wanted] : kAnythingIsBetter;
    stance.want = {{*wanted, conflicts_.best_guests(*wanted)}, hurdle, best - stay, may_displace};
  }
  return stance;
}

bool MoveChooser::still_gains(const Want& want) const {
  const Utility cost = conflicts_.prospects()[want.hold.candidate].cost;
  return (cost == 0 || want.may_displace) &&
         static_cast<double>(conflicts_.worth_with(want.hold.candidate, want.hold.guests) - cost) > want.hurdle;
}

}  // namespace almanac::market
