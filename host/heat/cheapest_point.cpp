// A quadratic is least at a corner, at its vertex along an edge, or at its vertex in the plane.
#include "host/heat/cheapest_point.hpp"

#include <algorithm>
#include <cmath>

namespace gridswarm::heat {

CheapestPoint cheapest_point(const ChpUnit& unit, const Polygon& convex) {
  const auto gradient = [&unit](PowerAndHeat at) {
    return PowerAndHeat{unit.c1 + 2 * unit.c2 * at.power + unit.ph * at.heat,
                        unit.h1 + 2 * unit.h2 * at.heat + unit.ph * at.power};
  };
  const double determinant = 4 * unit.c2 * unit.h2 - unit.ph * unit.ph;
  const bool is_bowl = determinant >= 0 && unit.c2 >= 0 && unit.h2 >= 0;
  CheapestPoint best;
  const auto offer = [&](PowerAndHeat at) {
    const auto [p, h] = at;
    const double cost = unit.c0 + p * (unit.c1 + unit.c2 * p + unit.ph * h) + h * (unit.h1 + unit.h2 * h);
    const PowerAndHeat slopes = gradient(at);
    const double steepness = std::sqrt(slopes.power * slopes.power + slopes.heat * slopes.heat);
    if (!is_bowl) best.steepest = std::max(best.steepest, steepness);
    if (cost < best.cost) best = {at, cost, is_bowl ? steepness : best.steepest};
  };
  for (std::size_t k = 0; k < convex.size(); ++k) {
    const PowerAndHeat from = convex[k];
    const PowerAndHeat& to = convex[(k + 1) % convex.size()];
    offer(from);
    const double dp = to.power - from.power;
    const double dh = to.heat - from.heat;
    const double curvature = 2 * (unit.c2 * dp * dp + unit.h2 * dh * dh + unit.ph * dp * dh);
    const double fall = -(gradient(from).power * dp + gradient(from).heat * dh);
    if (fall > 0 && fall < curvature) offer({from.power + dp * fall / curvature, from.heat + dh * fall / curvature});
  }
  if (is_bowl && determinant > 0 && !convex.empty()) {
    const PowerAndHeat vertex{(unit.ph * unit.h1 - 2 * unit.h2 * unit.c1) / determinant,
                              (unit.ph * unit.c1 - 2 * unit.c2 * unit.h1) / determinant};
    if (distance_from(convex, vertex) == 0) offer(vertex);
  }
  return best;
}

}  // namespace gridswarm::heat
