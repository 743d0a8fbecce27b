#pragma once

#include "host/heat/region.hpp"

namespace gridswarm::heat {

struct CheapestPoint {
  PowerAndHeat point;
  double cost = limits::kInfinity;
  double steepest = 0;  ///< A step out of the polygon lowers the cost by at most this much for each MW.
};

/// The global minimum of a unit's cost, which may have any signs, over a convex polygon. The unit's region is not read.
CheapestPoint cheapest_point(const ChpUnit& unit, const Polygon& convex);

}  // namespace gridswarm::heat
