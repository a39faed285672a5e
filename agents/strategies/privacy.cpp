#include "agents/strategies/privacy.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "common/support/errors.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// A closed start gets a value from between two neighbouring open ones, written as finely as they are, so that
// neither its size nor its digits give it away.
std::vector<Offer> with_decoys(const std::vector<Offer>& open, Slot starts, Random& random) {
  std::vector<Preference> values;
  values.reserve(open.size());
  for (const Offer& offer : open) values.push_back(offer.value);
  if (values.empty()) values = {kFullPreference / 1000, kFullPreference};
  std::ranges::sort(values);
  Preference grain = kFullPreference;
  for (const Preference value : values) {
    while (value % grain != 0) grain /= 10;
  }
  std::vector<Offer> all;
  for (Slot start = 0; start < starts; ++start) {
    const std::size_t below = random.below(std::max<std::size_t>(1, values.size() - 1));
    const Preference gap = values[std::min(below + 1, values.size() - 1)] - values[below];
    all.push_back({start, values[below] + static_cast<Preference>(random.below(gap / grain + 1)) * grain});
  }
  for (const Offer& offer : open) all[offer.start] = offer;
  return all;
}

void add_noise(std::vector<Offer>& offers, double deviation, Random& random) {
  // Never down to 0, which would close the start.
  for (Offer& offer : offers)
    offer.value = std::max<Preference>(1, to_preference(random.normal(to_real(offer.value), deviation)));
}

// Each value becomes (slots - rank + 1) / slots. Equal values share a rank.
void replace_by_ranks(std::vector<Offer>& offers, Slot slots) {
  std::vector<Offer> ranked = offers;
  std::ranges::sort(ranked, std::greater{}, &Offer::value);
  for (Offer& offer : offers) {
    const auto better = std::ranges::lower_bound(ranked, offer.value, std::greater{}, &Offer::value) - ranked.begin();
    offer.value = to_preference(static_cast<double>(slots - better) / slots);
  }
}

void keep_best(std::vector<Offer>& offers, std::size_t count) {
  std::ranges::stable_sort(offers, std::greater{}, &Offer::value);
  offers.resize(std::min(offers.size(), count));
  std::ranges::sort(offers, {}, &Offer::start);
}

}  // namespace

std::vector<Offer> released_offers(std::vector<Offer> open, const proto::PrivacySettings& privacy,
                                   const Calendar& calendar, Slot length, std::uint64_t secret,
                                   std::string_view meeting) {
  if (!distorts_values(privacy)) return open;
  Random random(derive_seed(secret, "release", meeting));
  if (privacy.top() > 0) keep_best(open, privacy.top());
  std::vector<Offer> offers =
      privacy.hide_busy() ? with_decoys(open, calendar.slots() - length + 1, random) : std::move(open);
  if (privacy.noise() > 0) add_noise(offers, privacy.noise(), random);
  if (privacy.ranking()) replace_by_ranks(offers, calendar.slots());
  return offers;
}

bool distorts_values(const proto::PrivacySettings& privacy) {
  return privacy.ranking() || privacy.noise() > 0 || privacy.top() > 0 || privacy.hide_busy();
}

proto::PrivacySettings parse_privacy_mode(const std::string& mode) {
  const std::size_t colon = mode.find(':');
  const std::string name = lower_case(mode.substr(0, colon));
  const double value = colon == std::string::npos ? -1 : parse_number<double>(mode.substr(colon + 1)).value_or(-1);
  proto::PrivacySettings privacy;
  if (name == "ranking" && colon == std::string::npos) {
    privacy.set_ranking(true);
  } else if (name == "hide-busy" && colon == std::string::npos) {
    privacy.set_hide_busy(true);
  } else if (name == "noise" && value >= 0 && value <= 10) {
    privacy.set_noise(value);
  } else if (name == "top" && value >= 1 && value <= 1e9 && value == std::floor(value)) {
    privacy.set_top(static_cast<std::uint32_t>(value));
  } else if (name == "random" && value >= 0 && value <= 1) {
    privacy.set_random(value);
  } else {
    throw InputError(
        "--privacy: {} is not a mode. The modes are ranking, noise:SIGMA (0 to 10), top:N (from 1), hide-busy and "
        "random:PROBABILITY (0 to 1).",
        in_quotes(mode));
  }
  return privacy;
}

std::vector<std::string> privacy_modes(const proto::PrivacySettings& privacy) {
  std::vector<std::string> modes;
  if (privacy.top() > 0) modes.push_back(fmt::format("top:{}", privacy.top()));
  if (privacy.hide_busy()) modes.emplace_back("hide-busy");
  if (privacy.noise() > 0) modes.push_back(fmt::format("noise:{}", privacy.noise()));
  if (privacy.ranking()) modes.emplace_back("ranking");
  if (privacy.random() > 0) modes.push_back(fmt::format("random:{}", privacy.random()));
  return modes;
}

}  // namespace almanac
