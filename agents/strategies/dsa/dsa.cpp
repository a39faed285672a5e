#include "agents/strategies/dsa/dsa.hpp"

#include "agents/strategies/dsa/dsa_event.hpp"
#include "agents/strategies/dsa/dsa_owner.hpp"
#include "agents/strategies/rounds/round_conductor.hpp"

namespace almanac {
namespace {

class DsaConductor final : public RoundConductor {
 public:
  explicit DsaConductor(const ConductorBrief& brief) : RoundConductor(brief), awake_(all_events()) {}

  bool keeps(std::size_t /*event*/) const override { return true; }

 private:
  struct Totals {
    Utility welfare = 0;
    Utility score = 0;
    std::uint32_t placed = 0;
    bool can_improve = false;
  };

  void plan_round() override {
    const bool keep = stage_ == kDsaSearch && round_.score > best_score_;
    if (keep) {
      best_score_ = round_.score;
      set_standing(round_.welfare, round_.placed);
    }
    if (stage_ == kDsaSearch) {
      const bool is_over = !round_.can_improve || rounds_done() >= brief().settings.dsa().steps() || out_of_time();
      if (rounds_done() > 0 && is_over) stage_ = kDsaBooking;
      round_ = {};
    } else {
      set_standing(round_.welfare, round_.placed);
    }
    if (awake_.empty()) return;
    proto::StartRound& start = invite(awake_);
    start.set_stage(stage_);
    start.set_keep(keep);
    start.set_claims(has_claims_);
  }

  void note(std::size_t event, const proto::EndRound& end) override {
    round_.can_improve = round_.can_improve || end.can_improve();
    round_.welfare += end.utility();
    round_.score = std::min(round_.score + end.utility() + end.bonus(), kMostBonusInAll);
    round_.placed += end.has_start() ? 1 : 0;
    if (end.rests()) resting_.insert(event);
  }

  void close_round() override {
    std::erase_if(awake_, [&](std::uint32_t event) { return resting_.contains(event); });
    resting_.clear();
  }

  std::vector<std::uint32_t> awake_;
  std::set<std::size_t> resting_;
  bool has_claims_ = is_steered();
  std::uint32_t stage_ = kDsaSearch;
  Totals round_;  // While booking: of all its rounds.
  Utility best_score_ = 0;
};

// The best of the grid that `launcher experiment dsa` tries.
void use_dsa_defaults(proto::Settings& settings) {
  settings.mutable_dsa()->set_probability(0.5);
  settings.mutable_dsa()->set_penalty(0.45);
  settings.mutable_dsa()->set_steps(250);
}

StrategyOptions dsa_options() {
  const std::string heading = "Options of dsa";
  return {
      .set_defaults = use_dsa_defaults,
      .own = {number_option(heading, {"--probability", "P", "That a meeting which can improve does so (0.5)"}, 0.001,
                            1.0, [](proto::Settings& s, double value) { s.mutable_dsa()->set_probability(value); }),
              number_option(heading,
                            {"--penalty", "X", "For clashing with a lesser meeting, as a share of its worth (0.45)"},
                            0.0, 1.0, [](proto::Settings& s, double value) { s.mutable_dsa()->set_penalty(value); }),
              number_option(heading, {"--steps", "N", "The most rounds of search, before those of booking (250)"}, 1,
                            10'000'000, [](proto::Settings& s, int steps) { s.mutable_dsa()->set_steps(steps); })},
      .can_act_at_random = false};
}

}  // namespace

Strategy dsa_strategy() {
  return {.name = "dsa",
          .make_event_side = &make_side<EventSide, DsaEvent>,
          .make_owner_side = &make_side<OwnerSide, DsaOwner>,
          .make_conductor = &make_side<Conductor, DsaConductor>,
          .anytime = true,
          .options = dsa_options()};
}

}  // namespace almanac
