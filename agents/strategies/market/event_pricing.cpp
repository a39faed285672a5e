#include "agents/strategies/market/event_pricing.hpp"

#include <algorithm>
#include <cmath>

#include "agents/strategies/market/market.hpp"

namespace almanac::market {

EventPricing::EventPricing(const EventBrief& brief, const CandidateTable& table)
    : brief_(brief),
      table_(table),
      required_prices_(table.starts.size()),
      other_prices_(table.rows() * table.starts.size()),
      // A spare room may be free of charge, so the surplus counts on one.
      is_uncounted_(brief.parties.size(), brief.shortlist != nullptr) {
  for (const Candidate& candidate : brief.candidates) reduced_.push_back(candidate.utility);
}

// A softmax over the candidates and over staying unscheduled, which forgoes the bonus.
void EventPricing::state_demand(double heat, std::optional<std::uint32_t> token, Proposals& proposals) {
  const double coldness = 1 / (heat * static_cast<double>(brief_.attendees));
  const Utility peak = std::max(-brief_.terms.stated, std::ranges::max(reduced_));
  std::vector<double> shares(reduced_.size());
  double total = std::exp(static_cast<double>(-brief_.terms.stated - peak) * coldness);
  for (std::size_t k = 0; k < shares.size(); ++k)
    total += shares[k] = std::exp(static_cast<double>(reduced_[k] - peak) * coldness);
  const std::size_t starts = table_.starts.size();
  std::vector<double> wanted(other_prices_.size() + starts);  // The required attendees' row comes last.
  for (std::size_t k = 0; k < shares.size(); ++k)
    wanted[other_prices_.size() + table_.start_of[k]] += shares[k] /= total;
  if (!other_prices_.empty()) demand_guests_and_rooms(shares, heat, wanted);

  if (!table_.members.empty()) demand_members(heat, wanted);
  const auto send = [&](std::span<const Address> parties, std::size_t first) {
    proto::market::Demand& demand = *proposals.to(parties).mutable_demand();
    demand.set_heat(heat);
    if (token) {
      demand.set_token(*token);
      demand.mutable_starts()->Assign(table_.starts.begin(), table_.starts.end());
    }
    demand.mutable_shares()->Reserve(static_cast<int>(starts));
    for (const double share : std::span(wanted).subspan(first, starts))
      demand.add_shares(static_cast<std::uint32_t>(std::min(share, 1.0) * kWholeShare));
  };
  const bool is_sealed = brief_.settings.sealed();
  send(is_sealed ? addresses_where(std::bind_front(std::equal_to(), Role::required)) : table_.required,
       other_prices_.size());
  for (const auto* parties : {&table_.guests, &table_.members, &table_.rooms}) {
    if (is_sealed && parties == &table_.rooms) continue;
    for (const std::size_t party : *parties) send({&brief_.addresses[party], 1}, table_.row_of[party] * starts);
  }
  if (is_sealed) {
    std::vector<Address> unpriced = addresses_where(is_order);
    for (const std::size_t room : table_.rooms) unpriced.push_back(brief_.addresses[room]);
    proposals.to(unpriced).mutable_demand()->set_heat(heat);
  }
  std::ranges::fill(required_prices_, 0);
  std::ranges::fill(other_prices_, 0);
  totals_ = day_income_ = day_prices_ = 0;
}

std::vector<Address> EventPricing::addresses_where(const std::function<bool(Role)>& has_role) const {
  std::vector<Address> found;
  for (std::size_t party = 0; party < brief_.parties.size(); ++party) {
    if (has_role(brief_.parties[party].role)) found.push_back(brief_.addresses[party]);
  }
  return found;
}

// A guest is wanted as far as their preference beats their price, and as far as there are seats.
void EventPricing::demand_guests_and_rooms(const std::vector<double>& shares, double heat,
                                           std::vector<double>& wanted) {
  const std::size_t starts = table_.starts.size();
  std::vector<double> keenness(table_.guests.size());
  double keen = 0;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    const Candidate& candidate = brief_.candidates[k];
    const std::size_t start = table_.start_of[k];
    if (candidate.room != kNoRoom) wanted[table_.row_of[candidate.room] * starts + start] += shares[k];
    if (k == 0 || table_.start_of[k - 1] != start) {
      keen = 0;
      for (const std::size_t guest : table_.guests) {
        const Utility guest_value = table_.guest_value(guest, start);
        keen += keenness[table_.row_of[guest]] =
            guest_value == 0 ? 0 : 1 / (1 + std::exp(static_cast<double>(price(guest, start) - guest_value) / heat));
      }
    }
    const double seated = keen > candidate.seats ? shares[k] * candidate.seats / keen : shares[k];
    for (std::size_t row = 0; row < keenness.size(); ++row) wanted[row * starts + start] += seated * keenness[row];
  }
}

// With their preference less their price as their merit.
std::vector<Applicant> EventPricing::applicants(std::size_t start) {
  std::vector<Applicant> found;
  for (const std::size_t member : table_.members) {
    if (const Utility value = table_.guest_value(member, start); value > 0)
      found.push_back({value - price(member, start), member, brief_.parties[member].pools});
  }
  return found;
}

// A member is wanted as far as they are better than the last who is chosen, and all together as far as there are seats.
void EventPricing::demand_members(double heat, std::vector<double>& wanted) {
  const std::size_t starts = table_.starts.size();
  for (std::size_t start = 0; start < starts; ++start) {
    const std::vector<Applicant> all = applicants(start);
    std::vector<Applicant> best = all;
    if (!fill_pools(brief_.seats, best) || best.empty()) continue;
    const auto keenness = [&](const Applicant& one) {
      return 1 / (1 + std::exp(static_cast<double>(best.back().merit - one.merit) / heat));
    };
    double keen = 0;
    for (const Applicant& one : all) keen += keenness(one);
    for (const Applicant& one : all)
      wanted[table_.row_of[one.party] * starts + start] =
          wanted[other_prices_.size() + start] * std::min(1.0, keenness(one) * static_cast<double>(best.size()) / keen);
  }
}

void EventPricing::hear(std::size_t party, const proto::market::Prices& prices) {
  for (const int count : {prices.starts_size(), prices.days_size()})
    demand(count == 0 || count == std::ssize(table_.starts), "there is not one price for each start");
  const auto is_total = [](Utility total) { return total >= 0 && total <= kMostTotal; };
  demand(std::ranges::all_of(std::array{prices.total(), prices.day_income(), prices.day_prices()}, is_total) &&
             std::ranges::all_of(prices.days(), is_believable_cost) &&
             std::ranges::all_of(prices.starts(), [](Utility price) { return price >= 0 && price <= kMostPrice; }),
         "a price is out of range");
  totals_ = saturated_sum(totals_, prices.total());
  day_income_ = saturated_sum(day_income_, prices.day_income());
  day_prices_ = saturated_sum(day_prices_, prices.day_prices());
  has_days_ = has_days_ || !prices.days().empty();
  if (prices.uncounted()) is_uncounted_[party] = true;
  Utility* sum = is_always_needed(brief_.parties[party].role) ? required_prices_.data() : &price(party, 0);
  for (int start = 0; start < prices.days_size(); ++start) sum[start] = clamped_sum(sum[start], prices.days(start));
  for (const Utility price : prices.starts()) *sum++ += price;
}

void EventPricing::list_guests(std::size_t start, std::vector<SeatGain>& guests) {
  guests.clear();
  for (const std::size_t guest : table_.guests)
    guests.emplace_back(
        table_.guest_value(guest, start) == 0 ? 0 : table_.guest_value(guest, start) - price(guest, start), guest);
}

void EventPricing::report_surplus(proto::market::Tally& tally) {
  std::vector<Applicant> chosen;
  std::vector<SeatGain> guests;
  Utility best = -kMostTotal;
  for (std::size_t k = 0; k < reduced_.size(); ++k) {
    const Candidate& candidate = brief_.candidates[k];
    const std::size_t start = table_.start_of[k];
    reduced_[k] = candidate.assured - required_prices_[start];  // `assured` is the required attendees' utility.

    if (!table_.members.empty() && (k == 0 || table_.start_of[k - 1] != start))
      fill_pools(brief_.seats, chosen = applicants(start));
    reduced_[k] += total_merit(chosen);
    if (candidate.seats > 0) {
      list_guests(start, guests);
      reduced_[k] += fill_seats(guests, candidate.seats);
    }
    const Utility rent = candidate.room == kNoRoom ? 0 : price(candidate.room, start);
    best = std::max(best, std::min(kMostTotal, reduced_[k] - (rent == 0 || is_uncounted_[candidate.room] ? 0 : rent)));
    reduced_[k] -= rent;
  }
  tally.set_has_guests(!table_.guests.empty());
  tally.set_has_days(has_days_);

  tally.set_surplus(std::max<Utility>(0, best));
  if (has_days_ || brief_.terms.stated > 0) tally.set_shortfall(std::max<Utility>(0, -best));
  tally.set_day_income(day_income_);
  tally.set_day_prices(day_prices_);
  tally.set_prices(totals_);
}

}  // namespace almanac::market
