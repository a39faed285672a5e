#include "agents/strategies/market/move_chooser.hpp"

#include <array>
#include <cmath>

#include "agents/strategies/market/market.hpp"
#include "agents/strategies/market/parameters.hpp"

namespace almanac::market {
namespace {

constexpr double kMinusInfinity = -1e18;

// Quantiles of the Gumbel distribution: a look-up is far cheaper than two logarithms.
const std::array<float, 1024> kGumbel = [] {
  std::array<float, 1024> quantiles{};
  for (std::size_t i = 0; i < quantiles.size(); ++i) {
    quantiles.at(i) = static_cast<float>(-std::log(-std::log((static_cast<double>(i) + 0.5) / quantiles.size())));
  }
  return quantiles;
}();

float faded(float penalty) { return penalty > 1 ? penalty * kParameters.tabu_decay : 0; }

}  // namespace

bool allows_displacing(const proto::market::Rules& rules, bool holds) {
  return rules.displace() == proto::market::Rules::ANYONE ||
         (rules.displace() == proto::market::Rules::UNSCHEDULED && !holds);
}

MoveChooser::MoveChooser(const EventBrief& brief, const CandidateTable& table, const ConflictTable& conflicts)
    : brief_(brief),
      table_(table),
      conflicts_(conflicts),
      random_(brief.seed),
      prices_(brief.candidates.size()),
      tabu_(prices_.size()) {}

void MoveChooser::learn_prices(const EventPricing& pricing) {
  has_days_ = pricing.has_days();
  for (std::size_t k = 0; k < prices_.size(); ++k) prices_[k] = static_cast<float>(pricing.price_of(k));
}

// Each start gets the price of its cheapest room.
void MoveChooser::spread_prices(std::span<const std::uint32_t> old_start_of) {
  std::vector<std::optional<float>> cheapest(table_.starts.size());
  for (std::size_t k = 0; k < prices_.size(); ++k) {
    std::optional<float>& least = cheapest[old_start_of[k]];
    if (prices_[k] != kRuledOut) least = std::min(prices_[k], least.value_or(prices_[k]));
  }
  prices_.clear();
  for (const std::uint32_t start : table_.start_of) prices_.push_back(cheapest[start].value_or(0));
  tabu_.resize(prices_.size());
}

void MoveChooser::reset_search() {
  outbid_at_.reset();
  urgency_ = hardness_ = 0;
  std::ranges::fill(tabu_, 0);
}

void MoveChooser::make_tabu(std::size_t candidate) {
  const double penalty = insists_ ? kParameters.insisting_tabu_penalty : kParameters.tabu_penalty;
  tabu_[candidate] += static_cast<float>(penalty * static_cast<double>(table_.top));
}

double MoveChooser::noise() { return kGumbel[random_() >> 54U]; }

// What a day costs does not depend on how much a meeting is liked, so with days all events of one size share a scale.
double MoveChooser::scale(const proto::market::Rules& rules) const {
  return rules.unit() > 0 ? rules.unit() * std::sqrt(static_cast<double>(brief_.attendees))
                          : static_cast<double>(table_.top);
}

// Whether it has a free start on another day. One nearby is likely to be closed by the meeting that displaces it.
bool MoveChooser::has_way_out(std::size_t held) const {
  const std::vector<ConflictTable::Prospect>& prospects = conflicts_.prospects();
  for (std::size_t k = 0; k < prospects.size(); ++k) {
    const Slot apart = std::abs(brief_.candidates[k].start - brief_.candidates[held].start);
    if (prospects[k].cost == 0 && prices_[k] != kRuledOut && 2 * apart >= brief_.calendar.slots_per_day) return true;
  }
  return false;
}

// If it has nowhere to go, a follower that is worth more than itself stands or falls with its hold.
Utility MoveChooser::stake_of_followers(std::size_t held) const {
  const Utility excess = lead_of(held) - brief_.terms.for_a_place;
  if (excess <= 0) return 0;
  for (std::size_t k = 0; k < prices_.size(); ++k) {
    const bool is_elsewhere = std::abs(brief_.candidates[k].start - brief_.candidates[held].start) >= brief_.length;
    if (is_elsewhere && brief_.candidates[k].lead > 0 && conflicts_.prospects()[k].cost == 0 && prices_[k] != kRuledOut)
      return 0;
  }
  return excess;
}

// Instead of moving, it can bid for its own start again, with guests who have become free, or other members of its
// pools.
std::optional<MoveChooser::Want> MoveChooser::with_better_company(const Hold& held, Utility held_worth, double to_beat,
                                                                  bool may_displace) const {
  const ConflictTable::Prospect& prospect = conflicts_.prospects()[held.candidate];
  const auto gain = static_cast<double>(prospect.worth - prospect.cost - held_worth);
  if (gain <= to_beat || (prospect.cost != 0 && !may_displace)) return std::nullopt;
  return Want{conflicts_.best_hold(held.candidate), static_cast<double>(held_worth), gain, may_displace, held.candidate,
              conflicts_.discomfort(held.candidate)};
}

Utility MoveChooser::state_stake(std::size_t held, double value, double fallback, const proto::market::Rules& rules) {
  double least = kParameters.least_stake * (value - static_cast<double>(table_.top_bonus + lead_of(held)));
  // With a bonus at stake, a meeting that sees no free start could never be displaced, and a full week would freeze. So
  // it counts on displacing another in turn, as far as the risk allows (day_annealing.hpp).
  if (rules.most_loss() > 0 && conflicts_.prospects().size() > 1 && !brief_.terms.pinned) {
    const auto for_staying = static_cast<double>(brief_.candidates[held].bonus - brief_.terms.for_a_place);
    const double at_risk = has_way_out(held) ? 0 : rules.risk() * static_cast<double>(brief_.terms.for_a_place);
    fallback = std::max(fallback, value - for_staying - rules.most_loss() * scale(rules)) - at_risk;
    least = kDayParameters.least_stake * rules.unit();
  }
  const double stake =
      hardness_ + static_cast<double>(stake_of_followers(held)) +
      std::max(least, rules.stake_share() * (value - fallback) + rules.price_in_stake() * prices_[held]);
  if (std::abs(stake - stated_stake_) > kParameters.stake_tolerance * stated_stake_) stated_stake_ = stake;
  return static_cast<Utility>(std::clamp<double>(stated_stake_, 1, kMostStake));
}

void MoveChooser::adapt(bool holds, const proto::market::Rules& rules) {
  insists_ = rules.insist();
  if (insists_) urgency_ *= kParameters.insisting_urgency_decay;
  if (!holds) urgency_ += rules.urgency() * (static_cast<double>(table_.top) + static_cast<double>(table_.top_bonus));
  hardness_ = holds ? hardness_ * kDayParameters.softening : hardness_ + rules.hardening() * rules.unit();
  // Polishing has no prices and no noise, and there a meeting whose followers are left out may look to itself.
  heeds_followers_ = brief_.terms.lead.worth > 0 && (rules.price_weight() > 0 || rules.temperature() > 0);
}

// Among rivals, an event settles at its previous start, however cheap a move is. The kept schedule then begins as the
// previous one, and only gets better.
double MoveChooser::pull_at(std::size_t candidate, const proto::market::Rules& rules) const {
  const bool settles_among_rivals = !rules.may_rest() && rules.price_weight() > 0;
  return settles_among_rivals && brief_.candidates[candidate].start == brief_.terms.previous
             ? kParameters.pull_of_home * static_cast<double>(table_.top)
             : 0;
}

MoveChooser::Move MoveChooser::choose(const std::optional<Hold>& held, const proto::market::Rules& rules) {
  if (!held && table_.top_bonus < rules.least_bonus()) return {};
  const bool may_displace = allows_displacing(rules, held.has_value());

  adapt(held.has_value(), rules);
  const double spread = scale(rules) * std::max(rules.temperature(), held ? 0 : kParameters.tie_breaking_temperature);
  const double weight = rules.price_weight();
  const auto value = [&](std::size_t k, Utility worth) {
    return static_cast<double>(worth + lead_of(k)) - weight * prices_[k] + urgency_ + pull_at(k, rules);
  };
  const Utility held_worth = held ? conflicts_.prospect_of(*held).worth : 0;
  const double held_value = held ? value(held->candidate, held_worth) : 0;
  const double stay = held_value + spread * noise();

  const std::vector<ConflictTable::Prospect>& prospects = conflicts_.prospects();
  // An event without a hold that may not displace others takes any free start, even one that is not worth its price. A
  // start may not be worth what it does to people's days, though.
  const bool may_stay = held || may_displace || (has_days_ && weight == 0);
  double best = may_stay ? stay : kMinusInfinity;
  double noise_at_best = 0;
  std::optional<std::size_t> wanted;
  double fallback = 0;  // The value of its best free candidate, which is what it would have without its hold.
  double noise_here = 0;
  const std::size_t shunned = std::exchange(outbid_at_, std::nullopt).value_or(SIZE_MAX);
  for (std::size_t k = 0; k < prospects.size(); ++k) {
    if (k == 0 || table_.start_of[k] != table_.start_of[k - 1])
      noise_here = spread * noise();  // One draw for all its rooms.
    tabu_[k] = faded(tabu_[k]);
    if (prices_[k] == kRuledOut || (held && k == held->candidate)) continue;
    const double plain = value(k, prospects[k].worth) - tabu_[k];
    if (prospects[k].cost == 0) fallback = std::max(fallback, plain);
    const double net = plain + noise_here - static_cast<double>(prospects[k].cost);
    if (net <= best || (prospects[k].cost > 0 && !may_displace) || k == shunned) continue;
    best = net;
    noise_at_best = noise_here;
    wanted = k;
  }

  Move move;
  if (held) {
    move.stake = state_stake(held->candidate, held_value, fallback, rules);
    move.want = with_better_company(*held, held_worth, best - stay, may_displace && !table_.members.empty());
  }
  if (wanted && !move.want) {
    const double hurdle = may_stay ? stay - noise_at_best - value(*wanted, 0) + tabu_[*wanted] : kMinusInfinity;
    move.want = {conflicts_.best_hold(*wanted), hurdle, best - stay, may_displace};
    if (held) move.want->left_discomfort = conflicts_.discomfort(move.want->left.emplace(held->candidate));
  }
  return move;
}

bool MoveChooser::still_gains(const Want& want) const {
  const auto [worth, cost] = conflicts_.prospect_of(want.hold);
  const Utility relief = want.left ? conflicts_.discomfort(*want.left) - want.left_discomfort : 0;
  return (cost == 0 || want.may_displace) && static_cast<double>(worth - cost + relief) > want.hurdle;
}

}  // namespace almanac::market
