#include "agents/strategies/alma/alma_conductor.hpp"

#include <algorithm>

namespace almanac {
namespace {

double loss_scale(const ConductorBrief& brief) {
  using Entrant = ConductorBrief::Entrant;
  switch (brief.settings.alma().scaling()) {
    case proto::AlmaSettings::MOST_ATTENDEES:
      return std::ranges::max(brief.entrants, {}, &Entrant::attendees).attendees;
    case proto::AlmaSettings::OWN_ATTENDEES:
      return 0;
    case proto::AlmaSettings::UNSCALED:
      return 1;
    default:
      return to_real(std::ranges::max(brief.entrants, {}, &Entrant::top_utility).top_utility);
  }
}

}  // namespace

AlmaConductor::AlmaConductor(const ConductorBrief& brief)
    : RoundConductor(brief), scale_(loss_scale(brief)), awake_(all_events()), resting_(awake_.size()) {}

void AlmaConductor::plan_round() {
  bool keep = false;
  if (!awake_.empty() && rounds_in_stage_ >= brief().settings.alma().max_rounds()) wind_up();
  if (awake_.empty() && !runs_again(welfare_, a_first_start_changes_)) return;
  if (out_of_time()) return;
  if (awake_.empty()) {
    keep = stage_is_best();
    kept_welfare_ = std::max(kept_welfare_, welfare_);
    awake_ = all_events();
    resting_.assign(resting_.size(), false);
    ++stage_;
    welfare_ = 0;
    placed_ = rounds_in_stage_ = 0;
    a_first_start_changes_ = false;
  }
  proto::StartRound& start = invite(awake_);
  start.set_stage(stage_);
  start.set_keep(keep);
  if (rounds_in_stage_++ == 0) start.set_scale(scale_);
}

void AlmaConductor::note(std::size_t event, const proto::EndRound& end) {
  if (!end.rests()) return;
  resting_[event] = true;
  welfare_ += end.utility();
  placed_ += end.has_start() ? 1 : 0;
  a_first_start_changes_ = a_first_start_changes_ || end.changes_first_start();
}

void AlmaConductor::close_round() {
  std::erase_if(awake_, [&](std::uint32_t event) { return resting_[event]; });
  if (stage_is_best()) set_standing(welfare_, placed_);
}

}  // namespace almanac
