#include "agents/strategies/alma_learning/alma_learning.hpp"

#include "agents/strategies/alma/alma_conductor.hpp"
#include "agents/strategies/alma/alma_options.hpp"
#include "agents/strategies/alma/alma_totals.hpp"
#include "agents/strategies/alma_learning/learning_event.hpp"
#include "agents/strategies/rounds/booking_owner.hpp"

namespace almanac {
namespace {

class LearningConductor final : public AlmaConductor {
 public:
  using AlmaConductor::AlmaConductor;

  void report(proto::Result& result) const override {
    AlmaConductor::report(result);
    result.mutable_learning_curve()->Assign(curve_.begin(), curve_.end());
  }

 private:
  bool runs_again(Utility welfare, bool a_first_start_changes) override {
    curve_.push_back(welfare);
    steady_iterations_ = a_first_start_changes ? 0 : steady_iterations_ + 1;
    return learns_on(brief().settings.learning(), curve_.size(), steady_iterations_);
  }

  std::vector<Utility> curve_;
  std::uint32_t steady_iterations_ = 0;
};

// The thesis's values, with the back-off curve that it found to need far fewer rounds.
void use_learning_defaults(proto::Settings& settings) {
  *settings.mutable_alma() = tuned_alma_settings();
  settings.mutable_alma()->set_back_off(proto::AlmaSettings::NORMAL);
  settings.mutable_alma()->set_k(24);
  settings.mutable_learning()->set_iterations(512);
  settings.mutable_learning()->set_history(20);
  settings.mutable_learning()->set_rate(0.1);
}

StrategyOptions learning_options() {
  const std::string heading = "Options of alma-learning";
  StrategyOptions options = alma_options();
  options.set_defaults = use_learning_defaults;
  options.own.push_back(
      number_option(heading, {"--iterations", "N", "Runs of ALMA (512)"}, 1, 1'000'000,
                    [](proto::Settings& s, int count) { s.mutable_learning()->set_iterations(count); }));
  options.own.push_back(number_option(heading, {"--history", "L", "Rewards remembered for each first start (20)"}, 1,
                                      1000,
                                      [](proto::Settings& s, int count) { s.mutable_learning()->set_history(count); }));
  options.own.push_back(number_option(heading, {"--alpha", "X", "The learning rate (0.1)"}, 0.0, 1.0,
                                      [](proto::Settings& s, double rate) { s.mutable_learning()->set_rate(rate); }));
  options.own.push_back(
      number_option(heading, {"--stop-early", "N", "Stop after N iterations in which no event changed its first start"},
                    1, 1'000'000, [](proto::Settings& s, int count) { s.mutable_learning()->set_patience(count); }));
  return options;
}

}  // namespace

Strategy alma_learning_strategy() {
  return {.name = "alma-learning",
          .make_event_side = &make_side<EventSide, LearningEvent>,
          .make_owner_side = &make_side<OwnerSide, BookingOwner>,
          .make_conductor = &make_side<Conductor, LearningConductor>,
          .anytime = true,
          .options = learning_options(),
          .make_tallier = &make_side<Tallier, AlmaTallier>,
          .make_totals_conductor = &make_totals_conductor<AlmaTotalsConductor>};
}

}  // namespace almanac
