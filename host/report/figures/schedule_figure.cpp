// The best schedule of a case with several periods, with the outputs stacked under the demand.
#include <algorithm>
#include <array>
#include <map>

#include "host/case/plain.hpp"
#include "host/report/escape.hpp"
#include "host/report/figures/drawn_dispatch.hpp"
#include "host/report/figures/period_steps.hpp"
#include "host/report/figures/style.hpp"

namespace gridswarm::report {
namespace {

/// From Paul Tol's palettes, ordered so that neighbours differ in lightness too.
constexpr std::array kBandColours = {"#332288", "#88ccee", "#117733", "#ddcc77", "#882255", "#44aa99",
                                     "#ee8866", "#999933", "#aa4499", "#bbccee", "#cc6677", "#bbbbbb"};

/// The first output of each band from `first` on, and then `end`. While there are more bands than colours, the kind
/// of output that has the most bands puts more outputs into each.
std::vector<std::size_t> band_starts(const cases::OutputLayout& layout, std::size_t first, std::size_t end) {
  struct KindBands {
    std::size_t outputs = 0;
    std::size_t group = 1;
    [[nodiscard]] std::size_t count() const { return (outputs + group - 1) / group; }
  };
  std::map<OutputKind, KindBands> kinds;
  for (std::size_t output = first; output < end; ++output) ++kinds[layout.source(output).kind].outputs;
  for (std::size_t bands = end - first; bands > kBandColours.size();) {
    KindBands& most = std::ranges::max_element(kinds, {}, [](const auto& kind) { return kind.second.count(); })->second;
    bands -= most.count();
    ++most.group;
    bands += most.count();
  }
  std::vector<std::size_t> starts;
  for (std::size_t output = first; output < end; ++output) {
    const OutputSource source = layout.source(output);
    if (source.index % kinds[source.kind].group == 0) starts.push_back(output);
  }
  starts.push_back(end);
  return starts;
}

/// Negative outputs, as of a store that charges, are stacked downwards from 0.
std::vector<Mark> stacked_outputs(const DrawnDispatch& drawn, const std::vector<std::size_t>& starts,
                                  const PeriodSteps& steps) {
  const Case& system = drawn.system;
  std::vector<double> above = steps.means([](std::size_t) { return 0.0; });
  std::vector<double> below = above;
  std::vector<Mark> bands;
  for (std::size_t band = 0; band + 1 < starts.size(); ++band) {
    const std::size_t first = starts[band];
    const std::size_t last = starts[band + 1] - 1;
    const std::vector<double> heights = steps.means([&](std::size_t period) {
      double sum = 0;
      for (std::size_t i = first; i <= last; ++i) sum += drawn.output(period, i);
      return sum;
    });
    std::vector<double> base;
    std::vector<double> top;
    for (std::size_t step = 0; step < heights.size(); ++step) {
      double& level = (heights[step] < 0 ? below : above)[step];
      base.push_back(level);
      top.push_back(level += heights[step]);
    }
    bands.push_back(band_between(steps.staircase(base), steps.staircase(top), kBandColours[bands.size()], 1));
    bands.back().label = shortened(output_name(system, first), 16);
    if (last > first) bands.back().label += " to " + shortened(output_name(system, last), 16);
  }
  return bands;
}

Figure stack_under(const std::vector<double>& demand, const DrawnDispatch& drawn, std::size_t first, std::size_t end,
                   std::string quantity) {
  const PeriodSteps steps(drawn.system);
  Panel panel{.x = steps.axis(), .marks = stacked_outputs(drawn, band_starts(drawn.layout, first, end), steps)};
  panel.marks.push_back(
      {.points = steps.staircase(steps.means([&](std::size_t t) { return cases::in_period(demand, t); })),
       .label = "demand",
       .line_width = steps.is_long() ? 0.8 : 1.3});
  panel.y = axis_over(panel.marks, &Point::y, std::move(quantity));
  return {.caption = steps.note(), .panels = {panel}, .panel_height = 200, .wide = steps.is_long()};
}

}  // namespace

std::optional<Figure> schedule_figure(const DrawnDispatch& drawn) {
  const Case& system = drawn.system;
  if (drawn.periods() == 1) return std::nullopt;
  Figure figure = stack_under(system.demand, drawn, 0, drawn.layout.power_outputs(), "Power (MW)");
  figure.name = "schedule";
  figure.caption.insert(0, "The best schedule on " + drawn.origin + "." +
                               (system.loss ? " Generation exceeds the demand by the loss." : "") +
                               (system.storage.empty() ? "" : " A store that charges is drawn below zero."));
  return figure;
}

std::optional<Figure> heat_figure(const DrawnDispatch& drawn) {
  const std::size_t first = drawn.layout.power_outputs();
  const std::size_t end = drawn.layout.place(OutputKind::kTie);
  if (drawn.periods() == 1 || first == end) return std::nullopt;
  Figure figure = stack_under(drawn.system.heat_demand, drawn, first, end, "Heat (MWth)");
  figure.name = "heat";
  figure.caption.insert(0, drawn.caption("The heat"));
  return figure;
}

}  // namespace gridswarm::report
