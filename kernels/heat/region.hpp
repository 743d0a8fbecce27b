// Keeps a CHP unit in its region, which is made of convex parts.
#pragma once

#include "kernels/dispatch/system.hpp"
#include "kernels/heat/table.hpp"

namespace gridswarm::kernels::GRIDSWARM_TARGET {

struct RegionPoint {
  Real power;
  Real heat;
  Real part;  ///< The number of a part that holds it.
};

/// How far a point lies to the left of an edge.
LANE Real depth_at(const RegionEdge& edge, Real power, Real heat) {
  return edge.along_power * (heat - edge.heat) - edge.along_heat * (power - edge.power);
}

LANE_CALL RegionPoint nearest_in_region(const ChpRow& unit, const RegionEdge* edges, Real power, Real heat) {
  constexpr double kOnEdge = -1e-9;
  RegionPoint nearest{power, heat, 0.0};
  Real least = kInfinity;
  Mask is_inside = true;
  double part = 0;
  for (int k = 0; k < unit.edge_count; ++k) {
    const RegionEdge& edge = edges[unit.first_edge + k];
    is_inside = is_inside && depth_at(edge, power, heat) >= kOnEdge;
    const Real along =
        clamp(edge.along_power * (power - edge.power) + edge.along_heat * (heat - edge.heat), 0.0, edge.length);
    // After its last edge, a part that holds the point offers the point itself.
    const Mask stays = edge.ends_part ? is_inside : Mask(false);
    const Real to_power = select(stays, power, fma(along, Real(edge.along_power), Real(edge.power)));
    const Real to_heat = select(stays, heat, fma(along, Real(edge.along_heat), Real(edge.heat)));
    const Real distance = square(to_power - power) + square(to_heat - heat);
    const Mask is_nearer = distance < least;
    nearest = {select(is_nearer, to_power, nearest.power), select(is_nearer, to_heat, nearest.heat),
               select(is_nearer, Real(part), nearest.part)};
    least = min(distance, least);
    if (!edge.ends_part) continue;
    is_inside = true;
    ++part;
  }
  return nearest;
}

/// How far the heat, or else the power, can go within the point's part while the other stays.
LANE_CALL OutputRange room_in_part(const ChpRow& unit, const RegionEdge* edges, RegionPoint point, bool of_heat) {
  OutputRange room{-kInfinity, kInfinity};
  const Real now = of_heat ? point.heat : point.power;
  double part = 0;
  for (int k = 0; k < unit.edge_count; ++k) {
    const RegionEdge& edge = edges[unit.first_edge + k];
    const double rate = of_heat ? edge.along_power : -edge.along_heat;
    if (rate != 0) {
      const Real end = now - max(depth_at(edge, point.power, point.heat), Real(0.0)) / rate;
      Real& side = rate > 0 ? room.low : room.high;
      side = select(point.part == part, rate > 0 ? max(end, side) : min(end, side), side);
    }
    part += edge.ends_part ? 1 : 0;
  }
  return room;
}

}  // namespace gridswarm::kernels::GRIDSWARM_TARGET
