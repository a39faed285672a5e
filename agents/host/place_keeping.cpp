#include "agents/host/place_keeping.hpp"

#include <set>

#include "agents/strategies/alma/alma.hpp"

namespace almanac {
namespace {

// Under `alma`, a meeting that gains most by staying books its start before those that have no claim.
void ask_for_one_start(proto::EventShare& share, const EventAgent& event) {
  constexpr Utility kAboveAnyPreference = Utility{1} << 40U;  // And small enough for a million meetings.
  constexpr Slot kNoStart = -1;
  const proto::Outcome& reached = event.outcome();
  const Slot start_reached = reached.has_start() ? reached.start() : kNoStart;
  if (!share.has_pinned()) share.set_only_start(event.can_stay() ? share.previous() : start_reached);
  share.set_for_staying(event.can_stay() ? kAboveAnyPreference : 0);
  if (reached.has_standing()) share.set_standing(reached.standing());
  share.set_is_occurrence(false);
  share.set_for_nearness(0);
  share.set_precedence(0);
  share.set_lead_worth(0);
}

}  // namespace

bool has_lost_places(const proto::NodeConfig& hub, const proto::Result& result) {
  if (!result.cut_short()) return false;
  std::set<std::string_view> had_a_place;
  for (const proto::Previous::Entry& entry : hub.previous_schedule().meetings()) {
    if (entry.has_start() && entry.start() >= 0) had_a_place.insert(entry.id());
  }
  for (int meeting = 0; meeting < result.outcomes_size(); ++meeting) {
    const proto::Outcome& outcome = result.outcomes(meeting);
    const bool could_have_one = outcome.reason() != proto::NO_COMMON_START && outcome.reason() != proto::NOT_DUE;
    if (!outcome.has_start() && could_have_one && had_a_place.contains(hub.synchronizer().meetings(meeting)))
      return true;
  }
  return false;
}

proto::NodeConfig config_for_keeping_places(proto::NodeConfig config, const std::deque<EventAgent>& events) {
  const proto::Settings stated = config.settings();
  proto::Settings& settings = *config.mutable_settings();
  settings.Clear();
  settings.set_strategy(std::string(alma_strategy().name));
  alma_strategy().options.set_defaults(settings);
  settings.set_sealed(stated.sealed());
  *settings.mutable_privacy() = stated.privacy();
  config.clear_passes();
  // A process that has only just started has no events yet, and the hub is about to begin afresh for it.
  for (std::size_t nth = 0; nth < events.size(); ++nth)
    ask_for_one_start(*config.mutable_events(static_cast<int>(nth)), events[nth]);
  return config;
}

proto::Result with_figures_of(const proto::Result& cut_short, proto::Result kept) {
  kept.set_cut_short(true);
  kept.set_rounds(kept.rounds() + cut_short.rounds());
  *kept.mutable_progress() = cut_short.progress();
  cut_short.has_upper_bound() ? kept.set_upper_bound(cut_short.upper_bound()) : kept.clear_upper_bound();
  cut_short.has_score_bound() ? kept.set_score_bound(cut_short.score_bound()) : kept.clear_score_bound();
  kept.clear_net_bound();
  for (int meeting = 0; meeting < kept.outcomes_size(); ++meeting) {
    const proto::Outcome& reached = cut_short.outcomes(meeting);
    proto::Outcome& outcome = *kept.mutable_outcomes(meeting);
    if (!outcome.has_start() && !reached.has_start()) outcome.set_reason(reached.reason());
    if (reached.has_standing()) outcome.set_standing(reached.standing());
  }
  return kept;
}

}  // namespace almanac
