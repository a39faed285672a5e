#include "launcher/engine/open_meetings.hpp"

#include "agents/strategies/privacy.hpp"
#include "agents/strategies/registry.hpp"
#include "common/replan/replan.hpp"
#include "common/support/lists.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/engine/central/central.hpp"

namespace almanac {
namespace {

RunRequest request_for_part(const Subproblem& part, RunRequest request, double seconds_spent) {
  constexpr std::uint32_t kMostAttemptsWithProcesses = 12;
  proto::Settings& settings = request.settings;
  request.warm_start.reset();
  // Booking panel by panel takes hundreds of negotiations, for which processes would take far longer to start than to
  // agree.
  request.hosting.in_process =
      request.hosting.in_process || (request.attempt > kMostAttemptsWithProcesses && part.meetings.size() == 1);
  constexpr double kLeastSeconds = 0.001;
  if (settings.time_limit_seconds() > 0)
    settings.set_time_limit_seconds(std::max(kLeastSeconds, settings.time_limit_seconds() - seconds_spent));
  const std::vector late(settings.late_events().begin(), settings.late_events().end());
  settings.clear_late_events();
  for (const MeetingId own : part.meetings.ids()) {
    if (is_in(AddressMap::address(part.meetings[own]).value, late))
      settings.add_late_events(AddressMap::address(own).value);
  }
  return request;
}

// Negotiates parts within what is left of the request's time limit, and adds their figures to `whole`.
class PartNegotiation {
 public:
  PartNegotiation(RunRequest request, const Environment& environment, WholeNegotiation negotiate, Solution& whole)
      : next_(std::move(request)), environment_(environment), negotiate_(negotiate), whole_(whole) {}

  std::optional<Negotiated> operator()(const Subproblem& part) {
    if (whole_.rounds > 0 && environment_.asked_to_end()) whole_.cut_short = true;
    if (whole_.cut_short) return std::nullopt;
    Solution solution = negotiate_(part.problem, request_for_part(part, next_, stopwatch_.seconds()), environment_);
    ++next_.attempt;
    ++whole_.negotiations;
    whole_.rounds += solution.rounds;
    whole_.messages += solution.messages;
    whole_.cut_short = solution.cut_short;
    for (const MeetingId own : solution.dropouts.ids()) whole_.dropouts[part.meetings[own]] = solution.dropouts[own];
    return Negotiated{std::move(solution.meetings), solution.cut_short};
  }

 private:
  RunRequest next_;
  const Environment& environment_;
  WholeNegotiation negotiate_;
  Solution& whole_;
  Stopwatch stopwatch_;
};

}  // namespace

double simple_bound_on_welfare(const Problem& problem) {
  Utility sum = 0;
  for (const Problem::Meeting& meeting : problem.meetings) {
    for (const Attendee& attendee : meeting.attendees)
      sum += attendee.offers.empty() ? 0 : std::ranges::max(attendee.offers, {}, &Offer::value).value;
  }
  return to_real(sum);
}

Solution mended(Solution solution, const Problem& problem, const RunRequest& request, const Environment& environment,
                WholeNegotiation negotiate, Mending mending) {
  // A time limit that has cut the search short must not cost the meetings their quorums or their people.
  const bool was_cut_short = std::exchange(solution.cut_short, false);
  solution.dropouts.resize(problem.meetings.size(), Dropout::no_free_start);
  RunRequest next = request;
  next.attempt += solution.negotiations;
  std::optional<Placements> places =
      mending(problem, solution.meetings, PartNegotiation(next, environment, negotiate, solution));
  solution.cut_short = solution.cut_short || was_cut_short;
  if (!places) return solution;
  solution.meetings = std::move(*places);
  // The bounds were for the problem as it was negotiated, and the mended schedule may do better.
  if (solution.upper_bound) solution.upper_bound = simple_bound_on_welfare(problem);
  solution.score_bound = solution.net_bound = std::nullopt;
  return solution;
}

Solution negotiate_open_meetings(const Problem& problem, const RunRequest& request, const Environment& environment,
                                 WholeNegotiation negotiate, Reach reach) {
  const proto::Settings& settings = request.settings;
  Solution whole{.strategy = settings.strategy(), .seed = request.seed, .privacy = privacy_modes(settings.privacy())};
  whole.dropouts.assign(problem.meetings.size(), Dropout::no_free_start);
  whole.negotiations = 0;
  whole.meetings = replan(problem, PartNegotiation(request, environment, negotiate, whole), reach);
  const Strategy* strategy = find_strategy(settings.strategy());
  const bool states_a_bound =
      strategy == nullptr ? find_central_solver(settings.strategy())->proves_bound : strategy->proves_bound;
  if (states_a_bound && reach == Reach::all_steps && !distorts_values(settings.privacy()))
    whole.upper_bound = simple_bound_on_welfare(problem);
  return whole;
}

}  // namespace almanac
