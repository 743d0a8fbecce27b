// The figure of a front.
#include <fmt/format.h>

#include "gridswarm/export.hpp"
#include "gridswarm/names.hpp"
#include "host/front/pareto.hpp"
#include "host/report/escape.hpp"
#include "host/report/figures.hpp"

namespace gridswarm {

std::string front_to_svg(const Case& system, const Front& front) {
  using namespace report;
  constexpr double kWidth = 480;
  const Objective against = front.settings.against;
  const std::string title =
      fmt::format("Cost against {}{}", name_of(against), system.name.empty() ? "" : " on " + figure_name(system.name));
  Svg svg(kWidth, front.points.empty() ? 60 : 360);
  svg.text({kWidth / 2, 14}, title, Anchor::kMiddle);
  if (front.points.empty()) {
    svg.text({kWidth / 2, 40}, "There is no feasible run to draw.", Anchor::kMiddle);
    return svg.document(title);
  }

  const FrontPoint& cheapest = front.points.front();
  const FrontPoint& dearest = front.points.back();
  const Axis costs(cheapest.cost, dearest.cost, false, 6);
  const Axis seconds(fronts::second_of(dearest, against), fronts::second_of(cheapest, against), false, 7);
  const Panel panel = {{seconds.label_width() + 32, 46}, {kWidth - 8 - costs.label_width() / 2, 320}};
  panel.draw_x_axis(svg, costs);
  panel.draw_y_axis(svg, seconds);
  panel.draw_frame(svg);
  svg.text({panel.centre().x, 350}, "Cost", Anchor::kMiddle);
  const char* loss_title = system.demand.size() > 1 ? "Loss (MW, summed over the periods)" : "Loss (MW)";
  svg.upright_text({9, panel.centre().y}, against == Objective::kLoss ? loss_title : "Emission", Anchor::kMiddle);

  // No line joins the points, because a front may have gaps.
  const auto place = [&](const FrontPoint& point) {
    return Point{panel.x(costs, point.cost), panel.y(seconds, fronts::second_of(point, against))};
  };
  for (const FrontPoint& point : front.points) svg.marker(place(point), 0, kBlue, front.points.size() > 80 ? 1.6 : 2.8);
  const FrontPoint& compromise = front.points[*front.compromise];
  const std::string words = fmt::format("Best compromise: cost {:.7g}, {} {:.6g}", compromise.cost, name_of(against),
                                        fronts::second_of(compromise, against));
  const Point key = {(kWidth - text_width(words) * kFontSize) / 2 - 6, 32};
  constexpr std::size_t kDiamond = 3;
  for (const Point at : {place(compromise), key}) svg.marker(at, kDiamond, kVermilion, 5);
  svg.text({key.x + 12, key.y}, words, Anchor::kStart);
  return svg.document(title);
}

}  // namespace gridswarm
