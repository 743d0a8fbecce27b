#include "host/heat/region.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gridswarm::heat {
namespace {

PowerAndHeat corner(const Polygon& polygon, std::size_t k) { return polygon[k % polygon.size()]; }
bool coincide(PowerAndHeat a, PowerAndHeat b) { return a.power == b.power && a.heat == b.heat; }

/// Positive if a, b and c turn anticlockwise.
double turn(PowerAndHeat a, PowerAndHeat b, PowerAndHeat c) {
  return (b.power - a.power) * (c.heat - a.heat) - (b.heat - a.heat) * (c.power - a.power);
}

double twice_the_area(const Polygon& polygon) {
  double sum = 0;
  for (std::size_t k = 2; k < polygon.size(); ++k) sum += turn(polygon[0], polygon[k - 1], polygon[k]);
  return sum;
}

double distance_from_edge(PowerAndHeat a, PowerAndHeat b, PowerAndHeat point) {
  const PowerAndHeat along{b.power - a.power, b.heat - a.heat};
  const PowerAndHeat to{point.power - a.power, point.heat - a.heat};
  const double length = along.power * along.power + along.heat * along.heat;
  const double share = length > 0 ? std::clamp((to.power * along.power + to.heat * along.heat) / length, 0.0, 1.0) : 0;
  const PowerAndHeat off{to.power - share * along.power, to.heat - share * along.heat};
  return std::sqrt(off.power * off.power + off.heat * off.heat);
}

bool edges_meet(PowerAndHeat a, PowerAndHeat b, PowerAndHeat c, PowerAndHeat d) {
  if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) return true;
  return std::min({distance_from_edge(a, b, c), distance_from_edge(a, b, d), distance_from_edge(c, d, a),
                   distance_from_edge(c, d, b)}) == 0;
}

/// People often close a polygon by giving its first corner again.
Polygon without_repeats(Polygon polygon) {
  polygon.erase(std::unique(polygon.begin(), polygon.end(), coincide), polygon.end());
  if (polygon.size() > 1 && coincide(polygon.front(), polygon.back())) polygon.pop_back();
  return polygon;
}

bool is_convex(const Polygon& polygon) {
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    if (turn(polygon[k], corner(polygon, k + 1), corner(polygon, k + 2)) < 0) return false;
  }
  return true;
}

/// Cuts off one ear after another: a corner whose triangle holds no other corner.
std::vector<Polygon> triangles_of(Polygon polygon) {
  std::vector<Polygon> triangles;
  for (std::size_t k = 0, refused = 0; polygon.size() >= 3 && refused < polygon.size(); k %= polygon.size()) {
    const PowerAndHeat a = corner(polygon, k + polygon.size() - 1);
    const PowerAndHeat b = polygon[k];
    const PowerAndHeat c = corner(polygon, k + 1);
    const auto is_in_ear = [&](PowerAndHeat p) {
      return !coincide(p, a) && !coincide(p, b) && !coincide(p, c) && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 &&
             turn(c, a, p) >= 0;
    };
    const double bend = turn(a, b, c);
    if (bend < 0 || (bend > 0 && std::ranges::any_of(polygon, is_in_ear))) {
      ++k;
      ++refused;
      continue;
    }
    if (bend > 0) triangles.push_back({a, b, c});
    polygon.erase(polygon.begin() + static_cast<std::ptrdiff_t>(k));
    refused = 0;
  }
  return triangles;
}

/// The two as one, if they share an edge and are convex together.
std::optional<Polygon> joined(const Polygon& one, const Polygon& other) {
  for (std::size_t i = 0; i < one.size(); ++i) {
    for (std::size_t j = 0; j < other.size(); ++j) {
      if (!coincide(one[i], corner(other, j + 1)) || !coincide(corner(one, i + 1), other[j])) continue;
      Polygon both;
      for (std::size_t k = 1; k < one.size(); ++k) both.push_back(corner(one, i + k));
      for (std::size_t k = 1; k < other.size(); ++k) both.push_back(corner(other, j + k));
      if (is_convex(both)) return both;
    }
  }
  return std::nullopt;
}

/// Keeps the side on which `sign` times the coordinate less `limit` is not above 0.
Polygon cut(const Polygon& convex, double PowerAndHeat::* axis, double limit, double sign) {
  Polygon kept;
  for (std::size_t k = 0; k < convex.size(); ++k) {
    const PowerAndHeat a = convex[k];
    const PowerAndHeat b = corner(convex, k + 1);
    const double from = sign * (a.*axis - limit);
    const double to = sign * (b.*axis - limit);
    if (from <= 0) kept.push_back(a);
    if (!((from < 0 && to > 0) || (from > 0 && to < 0))) continue;
    const double share = from / (from - to);
    kept.push_back({a.power + share * (b.power - a.power), a.heat + share * (b.heat - a.heat)});
    kept.back().*axis = limit;
  }
  return kept;
}

}  // namespace

std::optional<std::string> fault_of(const Polygon& region) {
  const Polygon polygon = without_repeats(region);
  const std::size_t count = polygon.size();
  if (count < 3) return fmt::format("it has {} different corners, but a polygon needs at least 3", count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i + 2; j < count - (i == 0 ? 1 : 0); ++j) {
      if (!edges_meet(polygon[i], corner(polygon, i + 1), polygon[j], corner(polygon, j + 1))) continue;
      return fmt::format("its edges from [{}, {}] and from [{}, {}] cross; list the corners in order around the region",
                         polygon[i].power, polygon[i].heat, polygon[j].power, polygon[j].heat);
    }
  }
  if (twice_the_area(polygon) == 0) return "its corners lie on one line; give the region some width";
  return std::nullopt;
}

double distance_from(const Polygon& region, PowerAndHeat point) {
  bool is_inside = false;
  double distance = limits::kInfinity;
  for (std::size_t k = 0; k < region.size(); ++k) {
    const PowerAndHeat a = region[k];
    const PowerAndHeat b = corner(region, k + 1);
    distance = std::min(distance, distance_from_edge(a, b, point));
    // A ray from the point toward more power crosses the boundary an odd number of times if the point is inside.
    if ((a.heat > point.heat) != (b.heat > point.heat) && (turn(a, b, point) > 0) == (b.heat > a.heat)) {
      is_inside = !is_inside;
    }
  }
  return is_inside ? 0 : distance;
}

// The method of Hertel and Mehlhorn (1983): triangles are joined for as long as they stay convex.
std::vector<Polygon> convex_parts(const Polygon& region) {
  Polygon polygon = without_repeats(region);
  if (twice_the_area(polygon) < 0) std::reverse(polygon.begin(), polygon.end());
  if (is_convex(polygon)) return {polygon};
  std::vector<Polygon> parts = triangles_of(polygon);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (std::size_t j = i + 1; j < parts.size(); ++j) {
      std::optional<Polygon> both = joined(parts[i], parts[j]);
      if (!both) continue;
      parts[i] = std::move(*both);
      parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(j));
      j = i;
    }
  }
  return parts;
}

Polygon clipped(const Polygon& convex, limits::Interval power, limits::Interval heat) {
  const Polygon within_power =
      cut(cut(convex, &PowerAndHeat::power, power.low, -1), &PowerAndHeat::power, power.high, 1);
  return cut(cut(within_power, &PowerAndHeat::heat, heat.low, -1), &PowerAndHeat::heat, heat.high, 1);
}

limits::Interval extent(const Polygon& region, double PowerAndHeat::* axis) {
  limits::Interval range{limits::kInfinity, -limits::kInfinity};
  for (const PowerAndHeat& point : region)
    range = {std::min(range.low, point.*axis), std::max(range.high, point.*axis)};
  return range;
}

std::vector<HalfPlane> half_planes(const Polygon& convex) {
  std::vector<HalfPlane> planes;
  for (std::size_t k = 0; k < convex.size(); ++k) {
    const PowerAndHeat a = convex[k];
    const PowerAndHeat b = corner(convex, k + 1);
    const PowerAndHeat outward{b.heat - a.heat, a.power - b.power};
    const double length = std::sqrt(outward.power * outward.power + outward.heat * outward.heat);
    planes.push_back(
        {outward.power / length, outward.heat / length, (outward.power * a.power + outward.heat * a.heat) / length});
  }
  return planes;
}

}  // namespace gridswarm::heat
