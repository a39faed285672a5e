#include "agents/strategies/alma_learning/alma_learning.hpp"

#include "agents/strategies/alma/alma_conductor.hpp"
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
    const proto::LearningSettings& learning = brief().settings.learning();
    curve_.push_back(welfare);
    steady_iterations_ = a_first_start_changes ? 0 : steady_iterations_ + 1;
    return curve_.size() < learning.iterations() &&
           (learning.patience() == 0 || steady_iterations_ < learning.patience());
  }

  std::vector<Utility> curve_;
  std::uint32_t steady_iterations_ = 0;
};

}  // namespace

Strategy alma_learning_strategy() {
  return {"alma-learning", &make_side<EventSide, LearningEvent>, &make_side<OwnerSide, BookingOwner>,
          &make_side<Conductor, LearningConductor>, /*anytime=*/true};
}

void use_learning_defaults(proto::Settings& settings) {
  settings.mutable_alma()->set_back_off(proto::AlmaSettings::NORMAL);
  settings.mutable_alma()->set_k(24);
  settings.mutable_learning()->set_iterations(512);
  settings.mutable_learning()->set_history(20);
  settings.mutable_learning()->set_rate(0.1);
}

}  // namespace almanac
