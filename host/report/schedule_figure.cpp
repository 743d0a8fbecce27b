// The best schedule of a case with several periods, with the outputs stacked under the demand.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/case/plain.hpp"
#include "host/report/escape.hpp"
#include "host/report/figures.hpp"
#include "host/report/table.hpp"

namespace gridswarm::report {
namespace {

/// From Paul Tol's palettes, ordered so that neighbours differ in lightness too.
constexpr std::array<std::string_view, 12> kBandColours = {"#332288", "#88ccee", "#117733", "#ddcc77",
                                                           "#882255", "#44aa99", "#ee8866", "#999933",
                                                           "#aa4499", "#bbccee", "#cc6677", "#bbbbbb"};
constexpr std::size_t kMostSteps = 400;

/// The outputs of one unit, or of several in a row where there are more units than colours.
struct Band {
  std::string name;
  std::vector<double> base;
  std::vector<double> top;
};

/// The mean of `value(period)` over each run of `stride` periods.
template <class Value>
std::vector<double> step_means(std::size_t periods, std::size_t stride, Value value) {
  std::vector<double> means((periods + stride - 1) / stride);
  for (std::size_t period = 0; period < periods; ++period) {
    const std::size_t step = period / stride;
    means[step] += value(period) / static_cast<double>(std::min(stride, periods - step * stride));
  }
  return means;
}

/// Negative outputs, as of a pump, are stacked downwards from 0.
std::vector<Band> stack(const Case& system, std::span<const double> schedule, std::size_t stride) {
  const std::size_t width = outputs_per_period(system);
  const std::size_t group = (width + kBandColours.size() - 1) / kBandColours.size();
  std::vector<double> above((system.demand.size() + stride - 1) / stride);
  std::vector<double> below = above;
  std::vector<Band> bands;
  for (std::size_t first = 0; first < width; first += group) {
    const std::size_t last = std::min(first + group, width) - 1;
    const std::vector<double> heights = step_means(system.demand.size(), stride, [&](std::size_t period) {
      double sum = 0;
      for (std::size_t i = first; i <= last; ++i) sum += schedule[period * width + i];
      return sum;
    });
    Band& band = bands.emplace_back(Band{shortened(output_name(system, first), 16)});
    if (last > first) band.name += " to " + shortened(output_name(system, last), 16);
    for (std::size_t step = 0; step < heights.size(); ++step) {
      double& level = (heights[step] < 0 ? below : above)[step];
      band.base.push_back(level);
      level += heights[step];
      band.top.push_back(level);
    }
  }
  return bands;
}

}  // namespace

std::optional<Figure> schedule_figure(const ProblemAnalysis& problem) {
  const Case* system = problem.runs->system();
  const Sample* holder = problem.best_sample();
  if (system == nullptr || holder == nullptr || system->demand.size() == 1) return std::nullopt;
  const std::size_t periods = system->demand.size();
  const std::size_t stride = (periods + kMostSteps - 1) / kMostSteps;
  const std::vector<Band> bands = stack(*system, holder->best_solution, stride);
  const std::vector<double> demand = step_means(periods, stride, [&](std::size_t t) { return system->demand[t]; });
  cases::Interval extent{0, std::ranges::max(demand)};
  double name_width = text_width("demand");
  for (const Band& band : bands) {
    const auto [low, high] = std::ranges::minmax(band.top);
    extent = {std::min(extent.low, low), std::max(extent.high, high)};
    name_width = std::max(name_width, text_width(band.name));
  }

  const Axis axis(extent.low, extent.high, false, 7);
  const Panel panel = {{axis.label_width() + 30, 8}, {kPageWidth - 34 - name_width * kFontSize, 248}};
  const auto x_after = [&](double elapsed) {
    return std::lerp(panel.top_left.x, panel.bottom_right.x, elapsed / static_cast<double>(periods));
  };
  const auto staircase = [&](const std::vector<double>& levels) {
    std::vector<Point> points;
    for (std::size_t step = 0; step < levels.size(); ++step) {
      for (const std::size_t edge : {step * stride, std::min((step + 1) * stride, periods)}) {
        points.push_back({x_after(static_cast<double>(edge)), panel.y(axis, levels[step])});
      }
    }
    return points;
  };
  Svg svg(kPageWidth, 284);
  panel.draw_y_axis(svg, axis);
  Point key = {panel.bottom_right.x + 12, panel.bottom_right.y - 8};
  for (std::size_t k = 0; k < bands.size(); ++k, key.y -= 16) {
    std::vector<Point> outline = staircase(bands[k].top);
    const std::vector<Point> base = staircase(bands[k].base);
    outline.insert(outline.end(), base.rbegin(), base.rend());
    svg.area(outline, kBandColours[k], 1);
    svg.box({key.x, key.y - 5}, {key.x + 10, key.y + 5}, kBandColours[k]);
    svg.text({key.x + 14, key.y}, bands[k].name, Anchor::kStart);
  }
  const Pen demand_pen = {"#000", 1.4};
  svg.path(staircase(demand), demand_pen);
  svg.line(key, {key.x + 10, key.y}, demand_pen);
  svg.text({key.x + 14, key.y}, "demand", Anchor::kStart);

  const std::size_t label_stride = periods <= 24 ? 1 : periods <= 96 ? 6 : 24 * ((periods + 287) / 288);
  for (std::size_t period = label_stride; period <= periods; period += label_stride) {
    svg.text({x_after(static_cast<double>(period) - 0.5), panel.bottom_right.y + 11}, std::to_string(period),
             Anchor::kMiddle);
  }
  panel.draw_frame(svg);
  svg.text({panel.centre().x, 275}, "Period", Anchor::kMiddle);
  svg.upright_text({9, panel.centre().y}, "Power (MW)", Anchor::kMiddle);
  return Figure{fmt::format("The best schedule on {}: run {} of {}, which costs {}.{}{}", problem.label(),
                            holder->best->run, holder->algorithm, plain(objective(holder->best->cost)),
                            system->loss ? " Generation exceeds the demand by the loss." : "",
                            stride > 1 ? fmt::format(" Each step is the mean of {} periods.", stride) : ""),
                std::move(svg)};
}

}  // namespace gridswarm::report
