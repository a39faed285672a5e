#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "common/support/files.hpp"

namespace almanac {

// Panels of lines with error bars. Values given for the same point are averaged.
class Chart {
 public:
  Chart(std::string name, std::string title, std::string x_label, std::string y_label)
      : name_(std::move(name)), title_(std::move(title)), x_label_(std::move(x_label)), y_label_(std::move(y_label)) {}

  void add(const std::string& panel, const std::string& series, double x, double y);

  // Writes NAME.csv and a gnuplot script, NAME.gp, and has gnuplot draw NAME.png. Returns the picture's path.
  Path write(const Path& directory) const;

 private:
  using Line = std::map<double, std::vector<double>>;

  std::string csv() const;
  std::string script() const;
  std::string plot_command(std::size_t panel) const;

  std::string name_;
  std::string title_;
  std::string x_label_;
  std::string y_label_;
  std::vector<std::string> panels_;
  std::vector<std::string> series_;
  std::map<std::pair<std::size_t, std::size_t>, Line> lines_;  // By panel and series.
};

}  // namespace almanac
