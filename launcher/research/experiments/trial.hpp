#pragma once

#include <string>

#include "launcher/research/experiments/lies.hpp"
#include "launcher/research/generator/generator.hpp"
#include "launcher/research/study/measurement.hpp"

namespace almanac {

// A generated instance.
struct Workload {
  GeneratorSettings shape;
  bool combined = false;  // One instance a day, each with its share of the meetings and its preferences on every day.

  std::optional<Slot> longest;  // Longer meetings are cut to this length.

  std::string kind() const;
  std::string key() const;
  Instance make() const;
};

// One run of an experiment.
struct Trial {
  Workload workload;
  std::string method;
  RunRequest request;
  double setting = 0;  // The value that the experiment varies, if it is no part of the workload.
  std::optional<Lie> lie;

  // Differs whenever the result could.
  std::string key() const;
  Measurement run(const Environment& environment) const;
};

struct Observation {
  Trial trial;
  Measurement run;
};

}  // namespace almanac
