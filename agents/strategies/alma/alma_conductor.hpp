#pragma once

#include "agents/strategies/rounds/round_conductor.hpp"

namespace almanac {

// Paces ALMA: a stage is one run of it, and lasts until every event rests. There is one stage, unless learning or
// re-planning asks for more; the events then keep their starts of the stage with the highest welfare plus bonuses.
class AlmaConductor : public RoundConductor {
 public:
  explicit AlmaConductor(const ConductorBrief& brief);

  bool keeps(std::size_t /*event*/) const override { return stage_is_best(); }

 protected:
  // Asked as each stage ends.
  virtual bool runs_again(Utility /*welfare*/, bool /*a_first_start_changes*/) { return false; }

 private:
  void plan_round() override;
  void note(std::size_t event, const proto::EndRound& end) override;
  void close_round() override;

  bool stage_is_best() const { return welfare_ + bonus_ > kept_score_; }
  bool has_another_stage();
  std::vector<std::uint32_t> worth_letting_in() const;
  void begin_stage();
  void set_claim_delays();

  double scale_;
  std::vector<std::uint32_t> awake_;
  std::vector<bool> resting_;
  std::uint32_t stage_ = 0;
  std::uint32_t rounds_in_stage_ = 0;
  std::uint32_t rounds_letting_in_ = 0;
  Utility welfare_ = 0;
  std::uint32_t placed_ = 0;
  bool a_first_start_changes_ = false;
  Utility bonus_ = 0;
  Utility kept_score_ = -1;

  // With bonuses, further stages let a meeting that was left out try its best starts ahead of the others.
  bool claims_ = has_bonuses();
  std::vector<std::uint32_t> claim_delays_;
  std::uint32_t claims_delay_ = 0;
  std::vector<bool> placed_now_;
  std::vector<bool> placed_when_kept_;
  std::optional<std::vector<std::uint32_t>> to_let_in_;
  std::uint32_t attempt_ = 0;
};

}  // namespace almanac
