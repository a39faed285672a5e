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
  proto::Settings& settings = request.settings;
  request.warm_start.reset();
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

// A bound on the open meetings says nothing of all. This one needs no negotiation: everyone at their best start.
double simple_bound_on_welfare(const Problem& problem) {
  Utility sum = 0;
  for (const Problem::Meeting& meeting : problem.meetings) {
    for (const Attendee& attendee : meeting.attendees)
      sum += attendee.offers.empty() ? 0 : std::ranges::max(attendee.offers, {}, &Offer::value).value;
  }
  return to_real(sum);
}

}  // namespace

Solution negotiate_open_meetings(const Problem& problem, const RunRequest& request, const Environment& environment,
                                 WholeNegotiation negotiate, Reach reach) {
  const proto::Settings& settings = request.settings;
  Solution whole{.strategy = settings.strategy(), .seed = request.seed, .privacy = privacy_modes(settings.privacy())};
  whole.dropouts.assign(problem.meetings.size(), Dropout::no_free_start);
  const Stopwatch stopwatch;
  RunRequest next = request;
  whole.meetings = replan(
      problem,
      [&](const Subproblem& part) -> std::optional<Negotiated> {
        if (whole.rounds > 0 && environment.asked_to_end()) whole.cut_short = true;
        if (whole.cut_short) return std::nullopt;
        Solution solution = negotiate(part.problem, request_for_part(part, next, stopwatch.seconds()), environment);
        ++next.attempt;
        whole.rounds += solution.rounds;
        whole.messages += solution.messages;
        whole.cut_short = solution.cut_short;
        for (const MeetingId own : solution.dropouts.ids()) whole.dropouts[part.meetings[own]] = solution.dropouts[own];
        return Negotiated{std::move(solution.meetings), solution.cut_short};
      },
      reach);
  const Strategy* strategy = find_strategy(settings.strategy());
  const bool states_a_bound =
      strategy == nullptr ? find_central_solver(settings.strategy())->proves_bound : strategy->proves_bound;
  if (states_a_bound && reach == Reach::all_steps && !distorts_values(settings.privacy()))
    whole.upper_bound = simple_bound_on_welfare(problem);
  return whole;
}

}  // namespace almanac
