#include "agents/strategies/alma/alma_options.hpp"

#include <array>

#include "common/support/lists.hpp"

namespace almanac {
namespace {

using Alma = proto::AlmaSettings;

// In the order of the enumerations.
constexpr std::array kCurves{"logistic", "exponential", "normal", "linear"};
constexpr std::array kScalings{"top-utility", "most-attendees", "own-attendees", "none"};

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

// Built on demand, since the agents' programs link this file and never need it.
std::vector<CurveParameter> curve_parameters() {
  return {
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
}

std::vector<StrategyOption> own_options() {
  const std::string heading = "Options of alma and alma-learning";
  std::vector<StrategyOption> options{
      choice_option(heading, {"--back-off", "CURVE", "From loss to probability (logistic; normal for alma-learning)"},
                    {kCurves.begin(), kCurves.end()}, [](proto::Settings& s, std::size_t curve) {
                      s.mutable_alma()->set_back_off(static_cast<Alma::BackOff>(curve));
                    })};
  for (const CurveParameter& parameter : curve_parameters()) {
    options.push_back(
        number_option(heading, {parameter.flag, "X", parameter.help}, parameter.least, parameter.most,
                      [set = parameter.set](proto::Settings& s, double value) { (s.mutable_alma()->*set)(value); }));
  }
  options.push_back(number_option(heading,
                                  {"--k", "N", "How many next starts the loss looks at (13; 24 for alma-learning)"}, 1,
                                  10'000, [](proto::Settings& s, int k) { s.mutable_alma()->set_k(k); }));
  options.push_back(choice_option(
      heading, {"--scaling", "BY", "What the loss is divided by (top-utility)"}, {kScalings.begin(), kScalings.end()},
      [](proto::Settings& s, std::size_t by) { s.mutable_alma()->set_scaling(static_cast<Alma::Scaling>(by)); }));
  options.push_back(switch_option(heading, "--no-monitor-same", "After backing off, leave the start at once",
                                  [](proto::Settings& s) { s.mutable_alma()->set_monitor_same(false); }));
  options.push_back(switch_option(heading, "--no-monitor-next", "Compete for the next start without watching it first",
                                  [](proto::Settings& s) { s.mutable_alma()->set_monitor_next(false); }));
  options.push_back(switch_option(heading, "--no-revisit", "Discard a start that was given up",
                                  [](proto::Settings& s) { s.mutable_alma()->set_revisit(false); }));
  options.push_back(number_option(
      heading, {"--flatten", "ROUNDS", "The curve's steepness falls by e in this many rounds; 0 for never (10000)"},
      0.0, 1e9, [](proto::Settings& s, double rounds) { s.mutable_alma()->set_flatten_rounds(rounds); }));
  options.push_back(number_option(heading, {"--max-rounds", "N", "Stop if one run of ALMA takes this long (200000)"}, 1,
                                  1'000'000'000,
                                  [](proto::Settings& s, int rounds) { s.mutable_alma()->set_max_rounds(rounds); }));
  return options;
}

void check_alma(const proto::Settings& settings, std::span<const OptionValue> given) {
  const Alma& alma = settings.alma();
  if (alma.revisit() && !alma.monitor_same() && !alma.monitor_next()) {
    throw InputError(
        "revisiting starts without monitoring them can deadlock. Add --no-revisit, or keep one kind of monitoring.");
  }
  for (const CurveParameter& parameter : curve_parameters()) {
    if (!is_in(parameter.flag, given, &OptionValue::name) || parameter.shapes(alma)) continue;
    throw InputError("{} does not shape the {} curve. Add --back-off {}.", parameter.flag, kCurves[alma.back_off()],
                     kCurves[parameter.curves.front()]);
  }
}

}  // namespace

StrategyOptions alma_options() {
  return {.set_defaults = [](proto::Settings& settings) { *settings.mutable_alma() = tuned_alma_settings(); },
          .own = own_options(),
          .check = check_alma};
}

proto::AlmaSettings tuned_alma_settings() {
  proto::AlmaSettings settings;
  settings.set_back_off(proto::AlmaSettings::LOGISTIC);
  settings.set_gamma(15.72);
  settings.set_k(13);
  settings.set_scaling(proto::AlmaSettings::TOP_UTILITY);
  settings.set_monitor_same(true);
  settings.set_monitor_next(true);
  settings.set_revisit(true);
  settings.set_flatten_rounds(10'000);
  settings.set_mu(0.46);
  settings.set_sigma(0.2);
  // The thesis states no values for these two.
  settings.set_lambda(3);
  settings.set_epsilon(0.05);
  // Reached only with a curve so steep, and so little flattening, that rivals never part.
  settings.set_max_rounds(200'000);
  return settings;
}

std::string alma_flags(const Alma& alma) {
  std::string flags = fmt::format("--back-off {}", kCurves[alma.back_off()]);
  for (const CurveParameter& parameter : curve_parameters()) {
    if (parameter.shapes(alma)) flags += fmt::format(" {} {}", parameter.flag, (alma.*parameter.get)());
  }
  flags += fmt::format(" --k {} --scaling {}", alma.k(), kScalings[alma.scaling()]);
  if (!alma.monitor_same()) flags += " --no-monitor-same";
  if (!alma.monitor_next()) flags += " --no-monitor-next";
  if (!alma.revisit()) flags += " --no-revisit";
  return flags;
}

}  // namespace almanac
