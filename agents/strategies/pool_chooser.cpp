#include "agents/strategies/pool_chooser.hpp"

#include "common/support/random.hpp"

namespace almanac {

PoolChooser::PoolChooser(const EventBrief& brief)
    : brief_(brief), luck_(brief.seats.empty() ? 0 : brief.parties.size()) {
  if (luck_.empty()) return;
  std::iota(luck_.begin(), luck_.end(), 0);
  Random(derive_seed(brief.seed, "pools")).shuffle(luck_);
}

std::vector<std::size_t> PoolChooser::best_at(Slot start) const {
  if (brief_.seats.empty()) return {};
  const auto best = choose(start, true);
  return best ? *best : choose(start, false).value();
}

std::optional<std::vector<std::size_t>> PoolChooser::choose(Slot start, bool heeds_refusals) const {
  std::vector<Applicant> applicants = applicants_at(brief_.parties, start);
  std::erase_if(applicants, [&](const Applicant& one) {
    return heeds_refusals && refusals_.contains({one.party, start});
  });
  for (Applicant& one : applicants) one.merit += luck_[one.party] - brief_.terms.cost_of_newcomer(one.party);
  return fill_pools(brief_.seats, applicants) ? std::optional(parties_among(applicants)) : std::nullopt;
}

}  // namespace almanac
