// Gives each cell a convex cost over an interval, so that a subproblem becomes a smooth program.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "host/grid/subproblem.hpp"

namespace gridswarm::grid {

struct Segment {
  Interval range;
  std::function<Taylor(double)> cost;  ///< Empty if it costs nothing.
};

struct ConvexCell {
  /// They touch, and their slopes rise. None if the unit is off. Each term of a row, but emission, is straight on each.
  std::vector<Segment> segments;
  bool is_undecided = false;            ///< The unit is neither on nor off, and may give anything from 0 up.
  const heat::Polygon* part = nullptr;  ///< For the power of a CHP unit: the convex part of its region that holds it.

  [[nodiscard]] Interval range() const {
    return segments.empty() ? Interval() : Interval{segments.front().range.low, segments.back().range.high};
  }
};

/// Convex curves stay as they are. The others lose their zones and valve points, and commitment is undecided. Nothing
/// if the ramps rule that out.
std::optional<std::vector<ConvexCell>> relaxed_cells(const Subproblem& problem, std::span<const Interval> domains);

/// Each unit stays on or off as in `near`, and between the corners around it. Where the cost is concave, its tangent
/// takes its place. Nothing if the ramps rule that out.
std::optional<std::vector<ConvexCell>> local_cells(const Subproblem& problem, std::span<const Interval> domains,
                                                   std::span<const double> near);

}  // namespace gridswarm::grid
