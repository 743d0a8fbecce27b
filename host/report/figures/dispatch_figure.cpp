// The best dispatch unit by unit: within each range, and on or off.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/case/plain.hpp"
#include "host/report/escape.hpp"
#include "host/report/figures/drawn_dispatch.hpp"
#include "host/report/figures/period_steps.hpp"
#include "host/report/figures/style.hpp"

namespace gridswarm::report {
namespace {

/// The outputs that are drawn: all, or one in `stride` if there are too many.
struct DrawnUnits {
  std::size_t stride;
  std::vector<std::string> names;

  DrawnUnits(const Case& system, std::size_t most) : stride((outputs_per_period(system) + most - 1) / most) {
    for (std::size_t output = 0; output < outputs_per_period(system); output += stride) {
      names.push_back(shortened(output_name(system, output), 16));
    }
  }
};

std::string stride_note(std::size_t stride) {
  return stride > 1 ? fmt::format(" One unit in {} is drawn.", stride) : "";
}

/// From the least to the most that the output may be in any period.
cases::Interval widest_range(const DrawnDispatch& drawn, std::size_t output) {
  const Case& system = drawn.system;
  const OutputSource source = drawn.layout.source(output);
  if (source.kind == OutputKind::kUnit) return {system.units[output].p_min, system.units[output].p_max};
  cases::Interval range{kInfinity, -kInfinity};
  for (std::size_t period = 0; period < drawn.periods(); ++period) {
    auto [low, high] = cases::output_limits(system, source, period);
    if (source.kind == OutputKind::kWindFarm) high = std::min(high, system.wind->penetration * system.demand[period]);
    range = {std::min(range.low, low), std::max(range.high, high)};
  }
  return range;
}

Figure outputs_on_ranges(const DrawnDispatch& drawn) {
  const Case& system = drawn.system;
  const DrawnUnits units(system, 200);
  Mark reachable{.kind = MarkKind::kBoxes, .colour = "#b9d6ea", .label = "range"};
  Mark beyond{.kind = MarkKind::kBoxes, .colour = "#e4e4e4", .label = "beyond the ramp limit"};
  Mark unavailable{.kind = MarkKind::kBoxes, .colour = "#a8a8a8", .label = "not available"};
  Mark zones{.kind = MarkKind::kBoxes, .colour = kVermilion, .label = "prohibited zone"};
  Mark outputs{.kind = MarkKind::kMarkers, .label = "output", .radius = units.names.size() > 80 ? 1.4 : 2.6};
  Mark off{.kind = MarkKind::kMarkers, .label = "off", .radius = outputs.radius, .outlined = true};
  for (std::size_t column = 0; column < units.names.size(); ++column) {
    const std::size_t output = column * units.stride;
    const auto x = static_cast<double>(column);
    const auto add_range = [x](Mark& mark, double low, double high) {
      if (low < high) mark.points.insert(mark.points.end(), {{x - 0.33, low}, {x + 0.33, high}});
    };
    (drawn.is_running(0, output) ? outputs : off).points.push_back({x, drawn.output(0, output)});
    const cases::Interval range = widest_range(drawn, output);
    if (output >= system.units.size()) {
      add_range(reachable, range.low, range.high);
      continue;
    }
    const Unit& unit = system.units[output];
    const bool starts = unit.commitment && unit.commitment->initial_hours.value_or(1) < 0;
    const cases::Interval window = starts ? range : cases::first_period_window(unit);
    const double available = cases::upper_limit(unit, 0);
    add_range(beyond, unit.p_min, std::min(window.low, available));
    add_range(beyond, std::max(window.high, unit.p_min), available);
    add_range(reachable, window.low, std::min(window.high, available));
    add_range(unavailable, std::max(available, unit.p_min), unit.p_max);
    for (const Zone& zone : unit.zones)
      add_range(zones, std::max(zone.low, unit.p_min), std::min(zone.high, unit.p_max));
  }
  Panel panel{.x = category_axis(units.names, "Unit"), .marks = {reachable, beyond, unavailable, zones, outputs, off}};
  std::erase_if(panel.marks, [](const Mark& mark) { return mark.points.empty(); });
  panel.y = axis_over(panel.marks, &Point::y, system.heat_demand.empty() ? "Power (MW)" : "Power or heat (MW)");
  panel.y.low = std::min(0.0, panel.y.low);
  return {.caption = stride_note(units.stride), .panels = {panel}, .wide = units.names.size() > 20};
}

/// Adds a row of boxes. Each step goes to the mark whose number it has in `levels`.
void add_shaded_row(Panel& panel, const PeriodSteps& steps, std::size_t row, const std::vector<std::size_t>& levels) {
  const auto y = static_cast<double>(row);
  for (std::size_t step = 0; step < levels.size(); ++step) {
    std::vector<Point>& corners = panel.marks[levels[step]].points;
    if (step == 0 || levels[step] != levels[step - 1]) corners.insert(corners.end(), 2, {steps.edge(step), y - 0.44});
    corners.back() = {steps.edge(step + 1), y + 0.44};
  }
}

double height_of_rows(std::size_t rows) { return std::max(60.0, 12.0 * static_cast<double>(rows)); }

/// A row for each unit and a column for each period, shaded by the place of the output in the unit's range.
Figure loading_map(const DrawnDispatch& drawn) {
  constexpr std::array kShades = {"#f2f2f2", "#d0e1f2", "#94c4df", "#4a98c9", "#1764ab", "#08214d", "#f3d9a4"};
  constexpr std::array kLevels = {"minimum", "to 25%", "to 50%", "to 75%", "below maximum", "maximum", "off"};
  constexpr std::size_t kOff = 6;
  constexpr double kAtLimit = 1e-4;
  const Case& system = drawn.system;
  const DrawnUnits units(system, 60);
  const PeriodSteps steps(system);
  Panel panel{.x = steps.axis(), .y = category_axis(units.names, "Unit", true)};
  for (std::size_t level = 0; level < kShades.size(); ++level) {
    panel.marks.push_back({.kind = MarkKind::kBoxes, .colour = kShades[level], .label = kLevels[level]});
  }
  for (std::size_t row = 0; row < units.names.size(); ++row) {
    const std::size_t output = row * units.stride;
    const cases::Interval range = widest_range(drawn, output);
    const std::vector<double> running = steps.means([&](std::size_t t) { return drawn.is_running(t, output) ? 1 : 0; });
    const std::vector<double> shares = steps.means([&](std::size_t t) -> double {
      if (!drawn.is_running(t, output)) return 0;
      const double high = output < system.units.size() ? cases::upper_limit(system.units[output], t) : range.high;
      return high > range.low ? (drawn.output(t, output) - range.low) / (high - range.low) : 1;
    });
    std::vector<std::size_t> levels(shares.size(), kOff);
    for (std::size_t step = 0; step < shares.size(); ++step) {
      if (running[step] < 0.5) continue;
      const double share = shares[step] / running[step];
      levels[step] = share < kAtLimit ? 0 : share > 1 - kAtLimit ? 5 : static_cast<std::size_t>(std::ceil(4 * share));
    }
    add_shaded_row(panel, steps, row, levels);
  }
  if (panel.marks[kOff].points.empty()) panel.marks.pop_back();
  return {.caption =
              " The shade is the place of each output in the unit's range." + stride_note(units.stride) + steps.note(),
          .panels = {panel},
          .panel_height = height_of_rows(units.names.size()),
          .wide = steps.is_long()};
}

}  // namespace

Figure dispatch_figure(const DrawnDispatch& drawn) {
  Figure figure = drawn.periods() == 1 ? outputs_on_ranges(drawn) : loading_map(drawn);
  figure.name = "dispatch";
  figure.caption.insert(0, "The best dispatch on " + drawn.origin + ".");
  return figure;
}

std::optional<Figure> commitment_figure(const DrawnDispatch& drawn) {
  constexpr std::size_t kMostRows = 100;
  const Case& system = drawn.system;
  std::vector<std::size_t> committed;
  for (std::size_t i = 0; i < system.units.size(); ++i) {
    if (system.units[i].commitment) committed.push_back(i);
  }
  if (committed.empty() || drawn.periods() == 1) return std::nullopt;
  const std::size_t stride = (committed.size() + kMostRows - 1) / kMostRows;
  const PeriodSteps steps(system);
  Panel panel{.x = steps.axis(),
              .marks = {{.kind = MarkKind::kBoxes, .colour = kBlue, .label = "on"},
                        {.kind = MarkKind::kBoxes, .colour = "#ececec", .label = "off"},
                        {.kind = MarkKind::kBoxes, .colour = kVermilion, .label = "not available"}}};
  std::vector<std::string> names;
  for (std::size_t k = 0; k < committed.size(); k += stride) {
    const std::size_t i = committed[k];
    const std::vector<double> on = steps.means([&](std::size_t t) { return drawn.is_running(t, i) ? 1 : 0; });
    const std::vector<double> out =
        steps.means([&](std::size_t t) { return cases::is_out(system.units[i], t) ? 1 : 0; });
    std::vector<std::size_t> levels(on.size());
    for (std::size_t step = 0; step < on.size(); ++step) levels[step] = on[step] >= 0.5 ? 0 : out[step] >= 0.5 ? 2 : 1;
    add_shaded_row(panel, steps, names.size(), levels);
    names.push_back(shortened(output_name(system, i), 16));
  }
  std::erase_if(panel.marks, [](const Mark& mark) { return mark.points.empty(); });
  panel.y = category_axis(names, "Unit", true);
  return Figure{.name = "commitment",
                .caption = drawn.caption("The units that are on") + stride_note(stride) + steps.note("usual state"),
                .panels = {panel},
                .panel_height = height_of_rows(names.size()),
                .wide = steps.is_long()};
}

}  // namespace gridswarm::report
