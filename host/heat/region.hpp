// The region in which a CHP unit may run: a simple polygon in the plane of power and heat.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridswarm/case.hpp"
#include "host/limits/interval.hpp"

namespace gridswarm::heat {

using Polygon = std::vector<PowerAndHeat>;

/// Why these corners are no simple polygon, if they are none.
std::optional<std::string> fault_of(const Polygon& region);

/// 0 inside.
double distance_from(const Polygon& region, PowerAndHeat point);

/// Convex polygons that make up the region, each with its corners anticlockwise.
std::vector<Polygon> convex_parts(const Polygon& region);

/// What is left of a convex polygon within these limits. It may be a line or a point, or empty.
Polygon clipped(const Polygon& convex, limits::Interval power, limits::Interval heat);

/// The least and the most of `&PowerAndHeat::power` or `&PowerAndHeat::heat`.
limits::Interval extent(const Polygon& region, double PowerAndHeat::* axis);

/// A point lies on the inner side of an edge if power * P + heat * H <= limit. The factors are a unit vector.
struct HalfPlane {
  double power = 0;
  double heat = 0;
  double limit = 0;
};

/// One for each edge of a convex part.
std::vector<HalfPlane> half_planes(const Polygon& convex);

}  // namespace gridswarm::heat
