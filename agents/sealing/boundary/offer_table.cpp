#include "agents/sealing/boundary/offer_table.hpp"

#include "agents/series/passes.hpp"
#include "agents/strategies/standing_bonuses.hpp"
#include "common/runtime/conversions.hpp"

namespace almanac {

OfferTable::OfferTable(const proto::NodeConfig& config, const proto::Sealing::Meeting& meeting, std::uint32_t pass) {
  if (pass == 0) {
    starts_ = slots_in(meeting.window());
  } else {
    const auto found = std::ranges::find(config.passes(), pass, &proto::Pass::number);
    const proto::Pass::Entry* entry = found == config.passes().end() ? nullptr : entry_of(*found, meeting.event());
    demand(entry != nullptr, "the meeting has no part in that pass");
    const Calendar cycle = calendar_of(*found, calendar_of(config));
    for (Slot start = 0; start < cycle.slots(); ++start) starts_.push_back(start);
    occurrences_ = entry->stands_in() ? 0 : entry->occurrences_size();
  }
  is_open_.assign((1 + occurrences_) * starts_.size(), true);
  sums_.resize(starts_.size());
}

std::optional<std::size_t> OfferTable::position_of(Slot start) const {
  const auto found = std::ranges::lower_bound(starts_, start);
  return found != starts_.end() && *found == start ? std::optional(found - starts_.begin()) : std::nullopt;
}

void OfferTable::add(const proto::Preferences& preferences) {
  is_distorted_ = is_distorted_ || preferences.distorted();
  std::vector<bool> is_offered(starts_.size());
  for (int nth = 0; nth < preferences.starts_size(); ++nth) {
    const std::optional<std::size_t> position = position_of(preferences.starts(nth));
    if (!position) continue;
    is_offered[*position] = true;
    sums_[*position] += preferences.values(nth);
  }
  for (std::size_t position = 0; position < is_open_.size(); ++position)
    is_open_[position] = is_open_[position] && is_offered[position % starts_.size()];
  for (const Miss& miss : misses_in(preferences)) {
    if (const std::optional<std::size_t> position = position_of(miss.start); position && miss.occurrence < occurrences_)
      is_open_[(1 + miss.occurrence) * starts_.size() + *position] = false;
  }
}

std::vector<Slot> OfferTable::starts_among(const std::vector<bool>& common) const {
  std::vector<Slot> starts;
  for (std::size_t position = 0; position < starts_.size(); ++position) {
    if (common[position]) starts.push_back(starts_[position]);
  }
  return starts;
}

Words OfferTable::sums_at(const std::vector<bool>& common) const {
  Words sums;
  for (std::size_t position = 0; position < starts_.size(); ++position) {
    if (common[position]) sums.push_back(sums_[position]);
  }
  return sums;
}

void OfferTable::add_misses(const std::vector<bool>& common, proto::Preferences& preferences) const {
  for (std::size_t position = 0; position < starts_.size(); ++position) {
    for (std::size_t occurrence = 0; common[position] && occurrence < occurrences_; ++occurrence) {
      if (common[(1 + occurrence) * starts_.size() + position]) continue;
      preferences.add_missed_starts(starts_[position]);
      preferences.add_missed_occurrences(occurrence);
    }
  }
}

void restrict_to(std::span<const Slot> starts, proto::Preferences& preferences) {
  proto::Preferences left;
  left.set_distorted(preferences.distorted());
  for (int nth = 0; nth < preferences.starts_size(); ++nth) {
    if (!std::ranges::binary_search(starts, preferences.starts(nth))) continue;
    left.add_starts(preferences.starts(nth));
    left.add_values(preferences.values(nth));
  }
  for (const Miss& miss : misses_in(preferences)) {
    if (!std::ranges::binary_search(starts, miss.start)) continue;
    left.add_missed_starts(miss.start);
    left.add_missed_occurrences(miss.occurrence);
  }
  preferences = std::move(left);
}

}  // namespace almanac
