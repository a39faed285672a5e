#include "launcher/commands/strategy_flags.hpp"

namespace almanac {
namespace {

using Alma = proto::AlmaSettings;

// In the order of the enumerations.
const std::vector<std::string> kCurves{"logistic", "exponential", "normal", "linear"};
const std::vector<std::string> kScalings{"top-utility", "most-attendees", "own-attendees", "none"};

struct CurveParameter {
  std::string flag;
  std::string help;
  std::vector<Alma::BackOff> curves;
  double least;
  double most;
  double (Alma::*get)() const;
  void (Alma::*set)(double);

  bool shapes(const Alma& alma) const { return std::ranges::find(curves, alma.back_off()) != curves.end(); }
};

const std::vector<CurveParameter> kCurveParameters{
    {"--gamma", "logistic: its steepness (15.72)", {Alma::LOGISTIC}, 0, 1000, &Alma::gamma, &Alma::set_gamma},
    {"--lambda", "exponential: its rate (3)", {Alma::EXPONENTIAL}, 0, 1000, &Alma::lambda, &Alma::set_lambda},
    {"--mu", "normal: its centre (0.46)", {Alma::NORMAL}, -100, 100, &Alma::mu, &Alma::set_mu},
    {"--sigma", "normal: its width (0.2)", {Alma::NORMAL}, 0.001, 100, &Alma::sigma, &Alma::set_sigma},
    {"--epsilon",
     "linear and exponential: the distance kept from certainty (0.05)",
     {Alma::LINEAR, Alma::EXPONENTIAL},
     0.0001,
     0.5,
     &Alma::epsilon,
     &Alma::set_epsilon},
};

}  // namespace

void StrategyFlags::add_alma_flags() {
  const Names both{"alma", "alma-learning"};
  line_.section("Options of alma and alma-learning");
  line_.choice({"--back-off", "CURVE", "From loss to probability (logistic; normal for alma-learning)"}, kCurves,
               [=, this](std::size_t curve) {
                 edits_.push_back({"--back-off", both, [=](proto::Settings& s) {
                                     s.mutable_alma()->set_back_off(static_cast<Alma::BackOff>(curve));
                                   }});
               });
  for (const CurveParameter& parameter : kCurveParameters) {
    number({parameter.flag, "X", parameter.help}, both, parameter.least, parameter.most,
           [set = parameter.set](proto::Settings& s, double value) { (s.mutable_alma()->*set)(value); });
  }
  number({"--k", "N", "How many next starts the loss looks at (13; 24 for alma-learning)"}, both, 1, 10'000,
         [](proto::Settings& s, int k) { s.mutable_alma()->set_k(k); });
  line_.choice({"--scaling", "BY", "What the loss is divided by (top-utility)"}, kScalings,
               [=, this](std::size_t scaling) {
                 edits_.push_back({"--scaling", both, [=](proto::Settings& s) {
                                     s.mutable_alma()->set_scaling(static_cast<Alma::Scaling>(scaling));
                                   }});
               });
  flag("--no-monitor-same", "After backing off, leave the start at once", both,
       [](proto::Settings& s) { s.mutable_alma()->set_monitor_same(false); });
  flag("--no-monitor-next", "Compete for the next start without watching it first", both,
       [](proto::Settings& s) { s.mutable_alma()->set_monitor_next(false); });
  flag("--no-revisit", "Discard a start that was given up", both,
       [](proto::Settings& s) { s.mutable_alma()->set_revisit(false); });
  number({"--flatten", "ROUNDS", "The curve's steepness falls by e in this many rounds; 0 for never (10000)"}, both,
         0.0, 1e9, [](proto::Settings& s, double rounds) { s.mutable_alma()->set_flatten_rounds(rounds); });
  number({"--max-rounds", "N", "Stop if one run of ALMA takes this long (200000)"}, both, 1, 1'000'000'000,
         [](proto::Settings& s, int rounds) { s.mutable_alma()->set_max_rounds(rounds); });
}

void StrategyFlags::add_learning_flags() {
  const Names learning{"alma-learning"};
  line_.section("Options of alma-learning");
  number({"--iterations", "N", "Runs of ALMA (512)"}, learning, 1, 1'000'000,
         [](proto::Settings& s, int count) { s.mutable_learning()->set_iterations(count); });
  number({"--history", "L", "Rewards remembered for each first start (20)"}, learning, 1, 1000,
         [](proto::Settings& s, int count) { s.mutable_learning()->set_history(count); });
  number({"--alpha", "X", "The learning rate (0.1)"}, learning, 0.0, 1.0,
         [](proto::Settings& s, double rate) { s.mutable_learning()->set_rate(rate); });
  number({"--stop-early", "N", "Stop after N iterations in which no event changed its first start"}, learning, 1,
         1'000'000, [](proto::Settings& s, int count) { s.mutable_learning()->set_patience(count); });
}

void StrategyFlags::check_alma(const Alma& alma) const {
  if (alma.revisit() && !alma.monitor_same() && !alma.monitor_next()) {
    throw InputError(
        "revisiting starts without monitoring them can deadlock. Add --no-revisit, or keep one kind of monitoring.");
  }
  for (const CurveParameter& parameter : kCurveParameters) {
    if (!line_.given(parameter.flag) || parameter.shapes(alma)) continue;
    throw InputError("{} does not shape the {} curve. Add --back-off {}.", parameter.flag, kCurves[alma.back_off()],
                     kCurves[parameter.curves.front()]);
  }
}

std::string alma_flags(const Alma& alma) {
  std::string flags = "--back-off " + kCurves[alma.back_off()];
  for (const CurveParameter& parameter : kCurveParameters) {
    if (parameter.shapes(alma)) flags += fmt::format(" {} {}", parameter.flag, (alma.*parameter.get)());
  }
  flags += fmt::format(" --k {} --scaling {}", alma.k(), kScalings[alma.scaling()]);
  if (!alma.monitor_same()) flags += " --no-monitor-same";
  if (!alma.monitor_next()) flags += " --no-monitor-next";
  if (!alma.revisit()) flags += " --no-revisit";
  return flags;
}

}  // namespace almanac
