#include "launcher/inspect/learned/utility_table.hpp"

#include <algorithm>

namespace almanac {
namespace {

// With each choice of those who need not come. There are too many choices if they are many: then nothing.
std::vector<Utility> utilities_at(const Meeting& meeting, Slot start) {
  constexpr std::size_t kMostChoices = 256;
  std::vector<Utility> utilities{0};
  for (const Attendee& attendee : meeting.attendees) {
    const Utility value = value_at(attendee.offers, start);
    if (!attendee.optional && value == 0) return {};
    const std::size_t before = utilities.size();
    if (attendee.optional && 2 * before > kMostChoices) return {};
    for (std::size_t nth = 0; nth < before; ++nth) {
      if (attendee.optional) utilities.push_back(utilities[nth]);
      utilities[nth] += value;
    }
  }
  return utilities;
}

}  // namespace

UtilityTable::UtilityTable(const Meeting& meeting) {
  const auto required = std::ranges::find(meeting.attendees, false, &Attendee::optional);
  if (required == meeting.attendees.end()) return;
  for (const Offer& offer : required->offers) {
    for (const Utility utility : utilities_at(meeting, offer.start)) {
      std::optional<Slot>& start = starts_.try_emplace(utility, offer.start).first->second;
      if (start != offer.start) start.reset();
    }
  }
}

std::optional<Slot> UtilityTable::start_with(Utility utility) const {
  const auto found = starts_.find(utility);
  return found == starts_.end() ? std::nullopt : found->second;
}

}  // namespace almanac
