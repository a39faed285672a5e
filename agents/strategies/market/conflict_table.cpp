#include "agents/strategies/market/conflict_table.hpp"

#include <algorithm>

#include "common/support/lists.hpp"

namespace almanac::market {
namespace {

std::uint64_t local_key(std::size_t party, std::uint32_t token) { return (party + 1) << 32U | token; }

}  // namespace

ConflictTable::ConflictTable(const EventBrief& brief, const CandidateTable& table)
    : brief_(brief),
      table_(table),

      costs_(table.starts.size()),
      losses_(table.starts.size()),

      choosing_costs_(table.members.empty() ? 0 : table.people_rows()) {
  refresh();
}

void ConflictTable::vet(const proto::market::News& news) const {
  for (const proto::market::DayCosts& costs : news.day_costs()) {
    demand(std::size_t{costs.from_nth()} + costs.discomfort_size() <= table_.starts.size() &&
               costs.evictions_size() <= costs.discomfort_size() &&
               std::ranges::all_of(costs.discomfort(), is_believable_cost) &&
               std::ranges::all_of(costs.evictions(), is_believable_cost),
           "the cost of a day is out of range");
  }
  demand(news.choosing_cost() >= 0 && news.choosing_cost() <= to_utility(kMostDayCost),
         "the cost of choosing is out of range");
  const auto is_stake = [](Utility stake) { return stake > 0 && stake <= kMostStake; };
  demand(news.restaked_size() % 2 == 0, "a token lacks its stake");
  for (int i = 1; i < news.restaked_size(); i += 2) demand(is_stake(news.restaked(i)), "a stake is out of range");
  for (const proto::market::Block& block : news.blocks()) demand(is_stake(block.stake()), "a stake is out of range");
}

// Within a round, required attendees who tell of the same hold agree on where it is and on its stake, so the order in
// which they are heard does not matter.
void ConflictTable::hear(std::size_t party, const proto::market::News& news) {
  for (const std::uint32_t token : news.gone()) {
    Blocker* blocker = find(party, token);
    if (blocker != nullptr && --blocker->reporters == 0)
      blockers_.erase(blockers_.begin() + (blocker - blockers_.data()));
  }
  for (const proto::market::Block& block : news.blocks()) add(party, block);
  for (const proto::market::DayCosts& costs : news.day_costs()) add_day_costs(party, costs);
  for (int i = 0; i < news.restaked_size(); i += 2) {
    if (Blocker* blocker = find(party, static_cast<std::uint32_t>(news.restaked(i))))
      blocker->stake = news.restaked(i + 1);
  }
  if (news.has_choosing_cost() && brief_.parties[party].role == Role::member)
    choosing_costs_[table_.row_of[party]] = news.choosing_cost();
  stale_ =
      stale_ || news.has_choosing_cost() || !news.gone().empty() || !news.blocks().empty() || !news.restaked().empty();
}

void ConflictTable::add_day_costs(std::size_t party, const proto::market::DayCosts& costs) {
  const Role role = brief_.parties[party].role;
  if (!is_person(role)) return;
  const std::size_t starts = table_.starts.size();
  discomfort_.resize((1 + table_.people_rows()) * starts);
  evictions_.resize(table_.members.empty() ? starts : discomfort_.size());
  const std::size_t first = (role == Role::required ? 0 : (1 + table_.row_of[party]) * starts) + costs.from_nth();
  Utility* discomfort = discomfort_.data() + first;
  // A guest whose day is full displaces nobody, and is merely not worth asking.
  Utility* evictions = role == Role::optional ? discomfort : evictions_.data() + first;
  for (int nth = 0; nth < costs.discomfort_size(); ++nth)
    discomfort[nth] = clamped_sum(discomfort[nth], costs.discomfort(nth));
  for (int nth = 0; nth < costs.evictions_size(); ++nth)
    evictions[nth] = clamped_sum(evictions[nth], costs.evictions(nth));
  stale_ = true;
}

ConflictTable::Blocker* ConflictTable::find_key(std::uint64_t key) {
  const std::size_t position = first_not_below(blockers_, key, &Blocker::key);
  return position < blockers_.size() && blockers_[position].key == key ? &blockers_[position] : nullptr;
}

ConflictTable::Blocker* ConflictTable::find(std::size_t party, std::uint32_t token) {
  Blocker* local =
      !blockers_.empty() && blockers_.back().key > UINT32_MAX ? find_key(local_key(party, token)) : nullptr;
  return local != nullptr ? local : find_key(token);
}

void ConflictTable::add(std::size_t party, const proto::market::Block& block) {
  const bool shared = !block.soft() && brief_.parties[party].role == Role::required;
  const std::uint64_t key = shared ? block.token() : local_key(party, block.token());
  auto blocker = blockers_.begin() + static_cast<std::ptrdiff_t>(first_not_below(blockers_, key, &Blocker::key));
  if (blocker == blockers_.end() || blocker->key != key) {
    if (blockers_.size() >= kMostBlockers) return;
    blocker = blockers_.insert(blocker, {.key = key});
  }
  // Several attendees often tell of the same hold, so its positions are looked up only if its range is new.
  std::pair range(block.first(), block.last());
  // They agree on its middle, but one with a buffer sees it wider, and the widest counts.
  const auto middle = [](const std::pair<Slot, Slot>& slots) { return std::int64_t{slots.first} + slots.second; };
  if (blocker->reporters > 0 && middle(range) == middle(blocker->range)) range = std::min(range, blocker->range);
  if (std::exchange(blocker->range, range) != range || blocker->reporters == 0) {
    blocker->first = first_not_below(table_.starts, range.first);
    blocker->end = first_not_below(table_.starts, std::int64_t{range.second} + 1);
  }
  blocker->stake = block.stake();
  blocker->soft = block.soft();
  ++blocker->reporters;
}

void ConflictTable::refresh() {
  if (!std::exchange(stale_, false)) return;
  prospects_.resize(brief_.candidates.size());
  party_costs_.resize(table_.rows() * table_.starts.size());
  for (auto* table : {&costs_, &losses_, &party_costs_}) std::ranges::fill(*table, 0);
  if (!discomfort_.empty()) {
    std::copy_n(evictions_.begin(), costs_.size(), costs_.begin());
    std::copy_n(discomfort_.begin(), losses_.size(), losses_.begin());
    std::copy(evictions_.begin() + std::ssize(costs_), evictions_.end(), party_costs_.begin());
  }
  for (const Blocker& blocker : blockers_) {
    if (blocker.key > UINT32_MAX) {
      weigh_local(blocker);
    } else {
      for (std::uint32_t start = blocker.first; start < blocker.end; ++start)
        costs_[start] = saturated_sum(costs_[start], blocker.stake);
    }
  }
  std::vector<SeatGain> guests;
  Utility seated = 0;
  Prospect pools;
  // Large rooms come last. Going backwards, each room's guests are among those of the one before.
  for (std::size_t k = prospects_.size(); k-- > 0;) {
    const Candidate& candidate = brief_.candidates[k];
    const std::size_t start = table_.start_of[k];
    const bool new_start = k + 1 == prospects_.size() || table_.start_of[k + 1] != start;
    if (!table_.members.empty() && new_start) pools = prospect_of_pools(start);
    if (!table_.guests.empty()) {
      if (new_start) list_guests(start, guests);
      if (new_start || std::ssize(guests) > candidate.seats) seated = fill_seats(guests, candidate.seats);
    }
    prospects_[k] = {candidate.assured + candidate.bonus - losses_[start] + seated + pools.worth,
                     costs_[start] + pools.cost + (candidate.room == kNoRoom ? 0 : party_cost(candidate.room, start))};
  }
}

// An order's blocker names the starts that are left. Those that the attendees see blocked too are counted already.
void ConflictTable::weigh_order(const Blocker& blocker) {
  const Blocker* shared = find_key(blocker.key & UINT32_MAX);
  const auto covers = [](const Blocker& some, std::uint32_t start) { return start >= some.first && start < some.end; };
  for (std::uint32_t start = 0; start < costs_.size(); ++start) {
    if (!covers(blocker, start) && (shared == nullptr || !covers(*shared, start)))
      costs_[start] = saturated_sum(costs_[start], blocker.stake);
  }
}

void ConflictTable::weigh_local(const Blocker& blocker) {
  const std::size_t party = (blocker.key >> 32U) - 1;
  const Role role = brief_.parties[party].role;
  if (is_order(role)) return weigh_order(blocker);
  if (role == Role::room && find_key(blocker.key & UINT32_MAX) != nullptr)
    return;  // Counted for the attendees already.
  Utility* row = role == Role::required ? losses_.data() : &party_costs_[table_.row_of[party] * table_.starts.size()];
  // An optional attendee never leaves a meeting that requires them: no preference can outweigh this cost.
  const Utility amount = role == Role::optional && !blocker.soft ? kFullPreference : blocker.stake;
  const Blocker* shared = role == Role::member ? find_key(blocker.key & UINT32_MAX) : nullptr;
  for (std::uint32_t start = blocker.first; start < blocker.end; ++start) {
    if (shared == nullptr || start < shared->first || start >= shared->end)
      row[start] = saturated_sum(row[start], amount);
  }
}

void ConflictTable::list_guests(std::size_t start, std::vector<SeatGain>& guests) const {
  guests.clear();
  for (const std::size_t guest : table_.guests) {
    // Filling a gap in their day is a gain, but none that opens a start or frees them from another meeting.
    const Utility keenness = table_.guest_value(guest, start) - party_cost(guest, start);
    guests.emplace_back(keenness <= 0 ? 0 : keenness - guest_discomfort(guest, start), guest);
  }
}

ConflictTable::Prospect ConflictTable::prospect_of_member(std::size_t party, std::size_t start) const {
  const Utility worth = table_.guest_value(party, start) - guest_discomfort(party, start) -
                        choosing_costs_[table_.row_of[party]] - brief_.terms.cost_of_newcomer(party);
  return {worth, std::min(party_cost(party, start), kMostStake)};
}

std::optional<std::vector<std::size_t>> ConflictTable::best_members(std::size_t start) const {
  std::vector<Applicant> applicants;
  for (const std::size_t member : table_.members) {
    if (table_.guest_value(member, start) == 0) continue;
    const auto [worth, cost] = prospect_of_member(member, start);
    applicants.push_back(
        {worth - cost - (cost > 0 && !may_displace_ ? kMostStake : 0), member, brief_.parties[member].pools});
  }
  return fill_pools(brief_.seats, applicants) ? std::optional(parties_among(applicants)) : std::nullopt;
}

ConflictTable::Prospect ConflictTable::prospect_of_pools(std::size_t start) const {
  const std::optional<std::vector<std::size_t>> chosen = best_members(start);
  if (!chosen) return {-kMostTotal, kMostStake};  // Under hide-busy, too many have turned out to be busy.
  Prospect sum;
  for (const std::size_t member : *chosen) sum += prospect_of_member(member, start);
  return sum;
}

Hold ConflictTable::best_hold(std::size_t candidate) const {
  std::vector<SeatGain> guests;
  list_guests(table_.start_of[candidate], guests);
  fill_seats(guests, brief_.candidates[candidate].seats);
  Hold hold{candidate, std::vector<std::size_t>(guests.size())};
  std::ranges::transform(guests, hold.guests.begin(), &SeatGain::second);
  std::ranges::sort(hold.guests);
  if (!table_.members.empty()) hold.chosen = best_members(table_.start_of[candidate]).value_or(hold.chosen);
  return hold;
}

ConflictTable::Prospect ConflictTable::prospect_of(const Hold& hold) const {
  const Candidate& candidate = brief_.candidates[hold.candidate];
  const std::size_t start = table_.start_of[hold.candidate];
  Prospect sum{candidate.assured + candidate.bonus - losses_[start],
               costs_[start] + (candidate.room == kNoRoom ? 0 : party_cost(candidate.room, start))};
  for (const std::size_t guest : hold.guests)
    sum.worth += std::max<Utility>(0, table_.guest_value(guest, start) - party_cost(guest, start)) -
                 guest_discomfort(guest, start);
  for (const std::size_t member : hold.chosen) sum += prospect_of_member(member, start);
  return sum;
}

}  // namespace almanac::market
