// Where each CHP unit runs in its region of power and heat.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "host/report/figures/drawn_dispatch.hpp"
#include "host/report/figures/style.hpp"

namespace gridswarm::report {
namespace {

Panel region_panel(const DrawnDispatch& drawn, std::size_t unit) {
  const std::size_t power = drawn.layout.place(OutputKind::kChpPower, unit);
  const std::size_t heat = drawn.layout.place(OutputKind::kChpHeat, unit);
  Mark region{.kind = MarkKind::kArea, .colour = "#b9d6ea", .label = "region"};
  for (const PowerAndHeat corner : drawn.system.chp_units[unit].region) {
    region.points.push_back({corner.heat, corner.power});
  }
  Mark points{.kind = MarkKind::kMarkers, .label = "operating point", .radius = drawn.periods() > 48 ? 1.4 : 2.6};
  std::set<std::pair<double, double>> seen;
  for (std::size_t period = 0; period < drawn.periods(); ++period) {
    const Point point{drawn.output(period, heat), drawn.output(period, power)};
    if (seen.emplace(point.x, point.y).second) points.points.push_back(point);
  }
  Panel panel{.title = figure_name(output_name(drawn.system, power)), .marks = {region, points}};
  panel.x = axis_over(panel.marks, &Point::x, "Heat (MWth)");
  panel.y = axis_over(panel.marks, &Point::y, "Power (MW)");
  return panel;
}

}  // namespace

std::vector<Figure> region_figures(const DrawnDispatch& drawn) {
  constexpr std::size_t kMostRegions = 30;
  const std::size_t units = drawn.system.chp_units.size();
  if (units == 0) return {};
  std::vector<Panel> panels(std::min(units, kMostRegions));
  for (std::size_t unit = 0; unit < panels.size(); ++unit) panels[unit] = region_panel(drawn, unit);
  const std::string caption = drawn.caption("The CHP units in their regions") +
                              (units > kMostRegions ? fmt::format(" The first {} are drawn.", kMostRegions) : "");
  if (units == 1) return {{.name = "regions", .caption = caption, .panels = std::move(panels)}};
  return panel_grids("regions", caption, std::move(panels));
}

}  // namespace gridswarm::report
