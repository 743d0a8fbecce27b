// The best dispatch on the units' ranges.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/case/plain.hpp"
#include "host/report/escape.hpp"
#include "host/report/figures.hpp"
#include "host/report/table.hpp"

namespace gridswarm::report {
namespace {

constexpr std::string_view kReachable = "#b9d6ea";
constexpr std::string_view kBeyondRamp = "#e4e4e4";
constexpr std::size_t kMostColumns = 200;
constexpr std::size_t kMostPeriods = 200;

/// A wind farm is drawn as a unit from 0 to the most that it may give in any period.
Unit column_unit(const Case& system, std::size_t output) {
  if (output < system.units.size()) return system.units[output];
  Unit unit;
  for (std::size_t period = 0; period < system.demand.size(); ++period) {
    const double capacity = cases::farm_capacity(system.wind->farms[output - system.units.size()], period);
    unit.p_max = std::max(unit.p_max, std::min(capacity, system.wind->penetration * system.demand[period]));
  }
  return unit;
}

void draw_key(Svg& svg, double x, bool ramps, bool zones) {
  const auto add_label = [&](std::string_view label) {
    svg.text({x + 14, 10}, label, Anchor::kStart);
    x += 30 + text_width(label) * kFontSize;
  };
  const auto add_swatch = [&](std::string_view colour, std::string_view label) {
    svg.box({x, 5}, {x + 10, 15}, colour);
    add_label(label);
  };
  svg.marker({x + 5, 10}, 0, "#000", 2.6);
  add_label("output");
  add_swatch(kReachable, "range");
  if (ramps) add_swatch(kBeyondRamp, "beyond the ramp limit");
  if (zones) add_swatch(kVermilion, "prohibited zone");
}

}  // namespace

std::optional<Figure> dispatch_figure(const ProblemAnalysis& problem) {
  const Case* system = problem.runs->system();
  const Sample* holder = problem.best_sample();
  if (system == nullptr || holder == nullptr) return std::nullopt;
  const std::size_t outputs = outputs_per_period(*system);
  const std::size_t periods = system->demand.size();
  const std::size_t stride = (outputs + kMostColumns - 1) / kMostColumns;
  std::vector<Unit> units;
  cases::Interval extent;
  double name_width = 0;
  for (std::size_t output = 0; output < outputs; output += stride) {
    Unit& unit = units.emplace_back(column_unit(*system, output));
    unit.name = shortened(output_name(*system, output), 16);
    extent = {std::min(extent.low, unit.p_min), std::max(extent.high, unit.p_max)};
    name_width = std::max(name_width, text_width(unit.name) * kFontSize);
  }

  const Axis axis(extent.low, extent.high, false, 7);
  const double left = axis.label_width() + 30;
  const double pitch =
      std::min(periods > 1 ? 120.0 : 70.0, (kPageWidth - 8 - left) / static_cast<double>(units.size()));
  const Panel panel = {{left, 22}, {left + pitch * static_cast<double>(units.size()), 222}};
  const bool upright = name_width > pitch - 4;
  const auto label_stride = static_cast<std::size_t>(upright ? std::ceil(12 / pitch) : 1);
  Svg svg(std::max(panel.bottom_right.x + 8, left + 380), panel.bottom_right.y + (upright ? name_width + 12 : 22));
  panel.draw_y_axis(svg, axis);
  bool ramps = false;
  bool zones = false;
  for (std::size_t column = 0; column < units.size(); ++column) {
    const Unit& unit = units[column];
    const double x = left + pitch * (static_cast<double>(column) + 0.5);
    const double half = periods > 1 ? 0.42 * pitch : std::min(12.0, 0.36 * pitch);
    const auto draw_range = [&](double low, double high, std::string_view colour) {
      if (low < high) svg.box({x - half, panel.y(axis, low)}, {x + half, panel.y(axis, high)}, colour);
      return low < high;
    };
    const cases::Interval window =
        periods > 1 ? cases::Interval{unit.p_min, unit.p_max} : cases::first_period_window(unit);
    ramps |= draw_range(unit.p_min, window.low, kBeyondRamp);
    ramps |= draw_range(window.high, unit.p_max, kBeyondRamp);
    draw_range(window.low, window.high, kReachable);
    for (const Zone& zone : unit.zones) {
      zones |= draw_range(std::max(zone.low, unit.p_min), std::min(zone.high, unit.p_max), kVermilion);
    }
    std::vector<Point> trace;
    for (std::size_t period = 0; period < periods; period += (periods + kMostPeriods - 1) / kMostPeriods) {
      const double share = (static_cast<double>(period) + 0.5) / static_cast<double>(periods);
      trace.push_back({std::lerp(x - half, x + half, share),
                       panel.y(axis, holder->best_solution.at(period * outputs + column * stride))});
    }
    if (periods > 1) svg.path(trace, {"#000", 1.2});
    if (periods == 1) svg.marker(trace.front(), 0, "#000", std::clamp(0.4 * pitch, 1.4, 2.8));
    if (!upright) svg.text({x, panel.bottom_right.y + 11}, unit.name, Anchor::kMiddle);
    if (upright && column % label_stride == 0) svg.upright_text({x, panel.bottom_right.y + 5}, unit.name, Anchor::kEnd);
  }
  panel.draw_frame(svg);
  svg.upright_text({9, panel.centre().y}, "Power (MW)", Anchor::kMiddle);
  draw_key(svg, left, ramps, zones);
  return Figure{fmt::format("The best dispatch on {}: run {} of {}, which costs {}.{}{}", problem.label(),
                            holder->best->run, holder->algorithm, plain(objective(holder->best->cost)),
                            periods > 1 ? " Within each bar the periods go from left to right." : "",
                            stride > 1 ? fmt::format(" One unit in {} is drawn.", stride) : ""),
                std::move(svg)};
}

}  // namespace gridswarm::report
