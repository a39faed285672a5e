#pragma once

#include "agents/strategies/totals.hpp"

// ALMA in a sealed run. While a stage goes on, the hub hears only how many events are awake and how many have a place:
// in a round in which one event books, a total of utilities would be that event's. When the stage is over, it asks for
// the stage's totals in a round of their own.
//
// The hub does not know which meetings are left out, so it cannot let them in one by one as `AlmaConductor` does. It
// says how many are due, and each takes its turn at random, once in so many stages.
namespace almanac {

struct AlmaRoundTotals {
  Utility awake = 0;
  Utility placed = 0;
};

struct AlmaStageTotals {
  Utility placed = 0;
  Utility welfare = 0;
  Utility bonus = 0;
  Utility changing_first_start = 0;
  Utility due = 0;           // Events that are still to be let in.
  Utility steered_out = 0;   // Events that are left out, despite a pin or a previous start.
  Histogram ranks_left_out;  // Of the others that are.
  Histogram bonuses_placed;
};

class AlmaTallier final : public Tallier {
 public:
  explicit AlmaTallier(const ConductorBrief& brief) : brief_(brief), events_(brief.entrants.size()) {}

  void start_round(const proto::StartRound& start, const Invite& invite) override;
  void note(std::size_t event, const proto::EndRound& end) override;
  Words close_round(const proto::sealed::Figures& people) override;

 private:
  struct EventState {
    std::optional<proto::EndRound> result;  // Of this stage, once it rests.
    bool is_placed_when_kept = false;
    std::optional<std::uint32_t> attempts;  // Set if it has a claim to be let in.
  };

  void begin_stage(const proto::StartRound& start, const Invite& invite);
  bool is_due(std::size_t event) const;
  AlmaStageTotals reckon() const;

  const ConductorBrief& brief_;
  std::vector<EventState> events_;
  std::optional<std::uint32_t> stage_;
  bool reckons_ = false;
  bool lets_in_ = false;
};

class AlmaTotalsConductor final : public TotalsConductor {
 public:
  AlmaTotalsConductor(const proto::Settings& settings, std::uint64_t seed, const ReadyTotals& ready);

  std::optional<proto::StartRound> plan_round(bool hurried) override;
  std::size_t words_awaited() const override {
    return reckons_ ? kWordsIn<AlmaStageTotals> : kWordsIn<AlmaRoundTotals>;
  }
  void close_round(const Words& totals) override;
  Standing standing() const override { return standing_; }
  bool keeps() const override { return stage_is_best_; }
  void report(proto::Result& result) const override;

 private:
  proto::StartRound open_stage();
  bool has_another_stage();

  const proto::Settings& settings_;
  ReadyTotals ready_;
  std::uint32_t stage_ = 0;
  std::uint32_t rounds_in_stage_ = 0;
  std::uint32_t rounds_letting_in_ = 0;
  bool anyone_awake_ = true;
  bool reckons_ = false;
  bool cut_short_ = false;
  bool stage_is_best_ = false;
  AlmaStageTotals last_;
  std::optional<AlmaStageTotals> best_;
  Standing standing_;
  std::vector<Utility> learning_curve_;
  std::uint32_t steady_iterations_ = 0;
  std::optional<Utility> stages_to_let_in_;  // How many are left; unset until the first.
  proto::sealed::Call call_;
};

}  // namespace almanac
