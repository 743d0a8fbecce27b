// The CHP units as the kernels read them. The curves of their two outputs hold all of the cost but its product.
#pragma once

#include "kernels/lanes/precision.hpp"

namespace gridswarm::kernels {

/// An edge of a convex part, with the part on its left.
struct RegionEdge {
  double power, heat;              ///< Where it begins.
  double along_power, along_heat;  ///< A unit vector.
  double length;
  bool ends_part;
};

struct ChpRow {
  int power;  ///< The numbers of its outputs.
  int heat;
  int first_edge;
  int edge_count;
  double ph;
};

}  // namespace gridswarm::kernels
