#include "common/formats/instances/offers_json.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/support/text.hpp"

namespace almanac {

std::vector<Offer> read_offers(const JsonField& object, Slot slots) {
  const JsonField starts = object.get("starts");
  const JsonField preferences = object.get("preferences");
  if (starts.size() != preferences.size()) {
    preferences.fail(fmt::format("{} for {}. Give one preference for each start.",
                                 counted(preferences.size(), "preference"), counted(starts.size(), "start")));
  }
  std::vector<Offer> offers(starts.size());
  for (std::size_t i = 0; i < offers.size(); ++i) {
    const double value = preferences.at(i).number();
    if (value < 0 || value > 1)
      preferences.at(i).fail(fmt::format("the preference {} is outside [0, 1]. Scale it into that range.", value));
    offers[i] = {starts.at(i).integer(0, slots - 1), to_preference(value)};
  }
  std::ranges::sort(offers, {}, &Offer::start);
  const auto repeat = std::ranges::adjacent_find(offers, {}, &Offer::start);
  if (repeat != offers.end()) starts.fail(fmt::format("the start {} is listed twice. Keep one.", repeat->start));
  return offers;
}

std::vector<Slot> read_slots(const JsonField& object, std::string_view key, Slot slots) {
  std::vector<Slot> found;
  if (const auto list = object.find(key))
    list->for_each([&](const JsonField& slot) { found.push_back(slot.integer(0, slots - 1)); });
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace almanac
