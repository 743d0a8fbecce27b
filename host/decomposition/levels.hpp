// The outputs to which a unit with ramps can be held without losing the bound.
//
// Suppose that the cost is straight between some levels, that the ramps are whole numbers of one step, and that a step
// from a level always ends on a level. Then some best trajectory stays on the levels: once each period has chosen an
// interval, the rest is a linear program, and at its vertices each output is a chain of full ramps from a level.
//
// So the levels are the unit's corners plus and minus whole steps, and their costs are lowered until the straight lines
// lie under the true curve. Over the concave humps of valve points that takes nothing, and a few dozen levels are
// exact.
#pragma once

#include <span>
#include <vector>

#include "host/commitment/trajectory.hpp"
#include "host/decomposition/assets.hpp"

namespace gridswarm::decomposition {

struct OutputLevel {
  double output = 0;
  double cost = limits::kInfinity;  ///< Lowered. Infinite if no allowed output is near.
  double emission = 0;              ///< Lowered too.
  double spacing = 0;               ///< To the further neighbour with allowed outputs in between.
};

struct OutputLevels {
  /// `boxes` holds the outputs with which the unit may run in each period. They are not all empty.
  OutputLevels(const Subproblem& problem, const Asset& asset, std::span<const Interval> boxes, limits::Budget& budget);

  /// The fewest levels that enclose a box.
  [[nodiscard]] commitment::LevelRange around(Interval box) const;

  std::vector<OutputLevel> list;
  std::vector<commitment::LevelRange> sources;
  double steepest = 0;  ///< Of the straight lines of the cost, and of the emission.
  double steepest_emission = 0;
  double rounding = 0;  ///< Outputs this near to each other count as one level.
};

}  // namespace gridswarm::decomposition
