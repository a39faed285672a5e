#include "launcher/engine/central/anneal.hpp"

#include <cmath>

#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/ejection_moves.hpp"
#include "launcher/engine/central/greedy.hpp"

namespace almanac {
namespace {

// A sweep is as many moves as there are meetings. The temperatures are shares of a typical meeting's best utility. They
// were chosen on generated offices with other seeds than the evaluation's.
constexpr std::uint64_t kSweeps = 400;
constexpr double kFirstTemperature = 0.2;
constexpr double kLastTemperature = 0.012;

class Annealer {
 public:
  Annealer(const Problem& problem, std::uint64_t seed)
      : draft_(problem),
        random_(derive_seed(seed, "anneal")),
        moves_(problem, draft_, random_),
        best_(place_greedily(problem)) {
    draft_.adopt(best_);
    best_score_ = draft_.score();
    for (const MeetingId id : problem.meetings.ids()) {
      if (draft_.candidates(id).empty()) continue;
      movable_.push_back(id);
      typical_ += static_cast<double>(std::ranges::max(draft_.candidates(id), {}, &Candidate::utility).utility);
    }
    typical_ /= std::max(1.0, static_cast<double>(movable_.size()));
  }

  // `progress` goes from 0 to 1.
  void sweep(double progress) {
    const double temperature = typical_ * kFirstTemperature * std::pow(kLastTemperature / kFirstTemperature, progress);
    for (const MeetingId id : movable_) {
      const double rank = std::pow(random_.unit(), 2);  // The better starts come up more often.
      const auto candidate = static_cast<std::uint32_t>(rank * static_cast<double>(draft_.candidates(id).size()));

      const auto loss_allowed = static_cast<Utility>(-temperature * std::log(random_.unit()));
      moves_.force(id, candidate, draft_.score() - loss_allowed) ? draft_.commit() : draft_.undo();
    }
    if (draft_.score() <= best_score_) return;
    best_score_ = draft_.score();
    best_ = draft_.placements();
  }

  // The best schedule, once no meeting can gain by taking a free start.
  Placements finish() {
    draft_.adopt(best_);
    for (Utility before = -1; before != draft_.score();) {
      before = draft_.score();
      for (const MeetingId id : movable_) improve(id);
    }
    return draft_.placements();
  }

 private:
  void improve(MeetingId id) {
    for (std::uint32_t candidate = 0; candidate < draft_.candidates(id).size(); ++candidate) {
      const Utility before = draft_.score();
      // Among equals, the earlier in the list has the smaller room.
      const bool wins_ties = draft_.place(id) && candidate < draft_.place(id)->candidate;
      moves_.slip_in(id, candidate) && draft_.score() >= before + (wins_ties ? 0 : 1) ? draft_.commit() : draft_.undo();
    }
  }

  DraftSchedule draft_;
  Random random_;
  EjectionMoves moves_;
  std::vector<MeetingId> movable_;
  double typical_ = 0;
  Placements best_;
  Utility best_score_ = 0;
};

}  // namespace

void place_by_annealing(const Problem& problem, const RunRequest& request, const Environment& environment,
                        Solution& solution) {
  const Stopwatch stopwatch;
  Annealer annealer(problem, request.seed);
  environment.on_step(Environment::Step::running);
  const auto sweeps = static_cast<double>(kSweeps * request.settings.effort());
  const double limit = request.settings.time_limit_seconds();
  double progress = 0;
  std::uint64_t done = 0;
  // With too little time, it cools faster.
  for (; progress < 1 && !environment.asked_to_end(); ++done) {
    annealer.sweep(progress);
    progress = std::max(static_cast<double>(done + 1) / sweeps, limit > 0 ? stopwatch.seconds() / limit : 0);
  }
  environment.check(/*has_best_so_far=*/true);
  solution.cut_short = static_cast<double>(done) < sweeps;
  solution.meetings = annealer.finish();
}

}  // namespace almanac
