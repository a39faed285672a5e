#include "launcher/research/experiments/chart.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>

#include "common/support/child_process.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/research/study/statistics.hpp"

namespace almanac {
namespace {

// Okabe and Ito's colours, which colour-blind readers can tell apart; each line has its own marker too.
constexpr std::array kLineColours{"#0072B2", "#56B4E9", "#D55E00", "#E69F00", "#CC79A7",
                                  "#009E73", "#000000", "#777777", "#882255", "#999933"};
constexpr std::array kLineMarkers{7, 5, 9, 11, 13, 6, 4, 1, 8, 12};

// Within gnuplot's single quotation marks, only those need escaping.
std::string for_gnuplot(const std::string& text) { return replaced(text, "'", "''"); }

std::size_t position_in(std::vector<std::string>& names, const std::string& name) {
  const std::size_t position = std::ranges::find(names, name) - names.begin();
  if (position == names.size()) names.push_back(name);
  return position;
}

}  // namespace

std::vector<double> Chart::Point::instance_means() const {
  std::vector<double> means;
  means.reserve(ys.size());
  for (const auto& [instance, values] : ys) means.push_back(estimate(values).mean);
  return means;
}

void Chart::add(const Sample& sample) {
  Point& point = lines_[{position_in(panels_, sample.panel), position_in(series_, sample.series)}][sample.x];
  point.xs.push_back(sample.cost.value_or(sample.x));
  point.ys[sample.instance].push_back(sample.y);
}

std::string Chart::csv() const {
  std::string text = fmt::format("panel,series,{},{},standard error,runs,95% margin,instances\n", axes_.x, axes_.y);
  for (const auto& [place, line] : lines_) {
    for (const auto& [step, point] : line) {
      const std::vector<double> means = point.instance_means();
      const Estimate y = estimate(means);
      text += fmt::format("\"{}\",{},{:.6g},{:.6g},{:.3g},{},{:.3g},{}\n", panels_[place.first], series_[place.second],
                          estimate(point.xs).mean, y.mean, y.error, point.xs.size(), confidence_margin(means),
                          means.size());
    }
  }
  return text;
}

std::string Chart::plot_command(std::size_t panel) const {
  constexpr std::size_t kMostMarkers = 30;
  std::vector<std::string> plots;
  std::string data;
  for (const auto& [place, line] : lines_) {
    if (place.first != panel) continue;
    const std::size_t style = place.second % kLineColours.size();
    const bool marked = line.size() <= kMostMarkers;
    plots.push_back(fmt::format(
        "'-' using {} title '{}' lc '{}' lw 1.5 dt {}{}", marked ? "1:2:3 with yerrorlines" : "1:2 with lines",
        for_gnuplot(series_[place.second]), kLineColours.at(style), series_[place.second] == kBoundSeries ? 2 : 1,
        marked ? fmt::format(" pt {}", kLineMarkers.at(style)) : ""));
    for (const auto& [step, point] : line) {
      const std::vector<double> means = point.instance_means();
      // The interval of two instances is so wide that it would flatten the lines.
      data += fmt::format("{:.6g} {:.6g} {:.3g}\n", estimate(point.xs).mean, estimate(means).mean,
                          means.size() > 2 ? confidence_margin(means) : 0);
    }
    data += "e\n";
  }
  return fmt::format("set title '{}'\nplot {}\n{}", for_gnuplot(panels_[panel]), joined(plots, ", \\\n  "), data);
}

std::string Chart::script() const {
  const std::size_t columns =
      panels_.size() % 3 == 0 || panels_.size() > 4 ? 3 : std::min<std::size_t>(2, panels_.size());
  const std::size_t rows = (panels_.size() + columns - 1) / columns;
  // The key has two rows.
  const double width =
      std::max({760.0, 420.0 * static_cast<double>(columns), 120.0 * static_cast<double>(series_.size())});
  const double height = 110 + 330.0 * static_cast<double>(rows);
  std::string text = fmt::format(
      "# gnuplot {0}.gp > {0}.png\nset terminal pngcairo size {1},{2} font 'sans,10' noenhanced\n"
      "set grid lc '#dddddd'\nset offsets graph 0.04, graph 0.04, graph 0.04, graph 0.04\nset autoscale fix\nset "
      "xlabel '{3}'\nset ylabel '{4}'\n"
      "set key at screen 0.5, screen {5:.4f} center top vertical maxrows 2\n"
      "set multiplot title '{6}' font 'sans,12' layout {7},{8} margins {9:.4f},0.97,{10:.4f},{11:.4f} spacing "
      "{9:.4f},{12:.4f}\n",
      name_, width, height, for_gnuplot(axes_.x), for_gnuplot(axes_.y), 50 / height, for_gnuplot(title_), rows, columns,
      85 / width, 110 / height, 1 - 65 / height, 95 / height);
  if (axes_.logarithmic_x) text += "set logscale x\nset autoscale x\nset offsets 0, 0, graph 0.04, graph 0.04\n";
  if (axes_.logarithmic_y) text += "set logscale y\nset autoscale y\nset offsets graph 0.04, graph 0.04, 0, 0\n";
  for (std::size_t panel = 0; panel < panels_.size(); ++panel) text += plot_command(panel) + "unset key\n";
  return text + "unset multiplot\n";
}

Path Chart::write(const Path& directory) const {
  write_file(directory / (name_ + ".csv"), csv());
  write_file(directory / (name_ + ".gp"), script());
  const ScratchDirectory scratch;
  const Path drawn = scratch.path() / "chart.png";
  const Descriptor output(::open(drawn.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
  try {
    if (const int status = ChildProcess({"gnuplot"}, {script(), output.get(), STDERR_FILENO}).wait(); status != 0)
      throw RunError("gnuplot {}.", describe_status(status));
  } catch (const RunError& error) {
    throw RunError("{} The runs are saved: install Debian's gnuplot-nox, and give the same command again to draw them.",
                   error.what());
  }
  Path picture = directory / (name_ + ".png");
  write_file(picture, read_file(drawn, SIZE_MAX));
  return picture;
}

}  // namespace almanac
