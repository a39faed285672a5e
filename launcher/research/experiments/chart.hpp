#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/support/files.hpp"

namespace almanac {

// Panels of lines. A point is a mean over instances, with its 95% confidence interval. The runs on one instance are
// averaged first, since they are not independent samples.
class Chart {
 public:
  struct Axes {
    std::string x;
    std::string y;
    bool logarithmic_x = false;
    bool logarithmic_y = false;
  };

  struct Sample {
    std::string panel;
    std::string series;
    double x = 0;
    std::string instance;
    double y = 0;
    // If given, `x` only tells the points apart, and each is drawn at the mean of its samples' costs.
    std::optional<double> cost;
  };

  static constexpr const char* kBoundSeries = "upper bound";  // Drawn dashed.

  Chart(std::string name, std::string title, Axes axes)
      : name_(std::move(name)), title_(std::move(title)), axes_(std::move(axes)) {}

  void add(const Sample& sample);

  std::string csv() const;
  // Writes NAME.csv and a gnuplot script, NAME.gp, and has gnuplot draw NAME.png. Returns the picture's path.
  Path write(const Path& directory) const;

 private:
  struct Point {
    std::vector<double> xs;
    std::map<std::string, std::vector<double>> ys;  // By instance.

    std::vector<double> instance_means() const;
  };
  using Line = std::map<double, Point>;

  std::string script() const;
  std::string plot_command(std::size_t panel) const;

  std::string name_;
  std::string title_;
  Axes axes_;
  std::vector<std::string> panels_;
  std::vector<std::string> series_;
  std::map<std::pair<std::size_t, std::size_t>, Line> lines_;  // By panel and series.
};

}  // namespace almanac
