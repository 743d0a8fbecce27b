// The parts into which a subproblem falls once its rows are priced.
#pragma once

#include <span>
#include <vector>

#include "host/grid/subproblem.hpp"

namespace gridswarm::decomposition {

using grid::Subproblem;
using limits::Interval;

enum class AssetKind {
  kCell,        ///< One output in one period.
  kTrajectory,  ///< A unit with ramps or commitment, over all periods.
  kChp,         ///< The power and the heat of a CHP unit in one period.
};

/// A *point* of an asset has a value for each of its cells.
struct Asset {
  AssetKind kind = AssetKind::kCell;
  std::vector<std::size_t> cells;
  std::size_t first_twin = 0;  ///< The first asset that is the same in every way.
  std::size_t family = 0;
};

/// Assets that can exchange their points, so that a tree need only decide how many of them lie on each side of a split.
struct AssetFamily {
  std::vector<std::size_t> members;
  bool is_ordered = false;  ///< Some optimum gives each at least the output of the next. Otherwise they are twins.
};

struct Assets {
  explicit Assets(const Subproblem& problem);

  std::vector<Asset> list;
  std::vector<AssetFamily> families;
};

/// Without the search for twins.
std::vector<Asset> assets_of(const Subproblem& problem);

/// What a point adds to the objective.
double cost_of(const Subproblem& problem, const Asset& asset, std::span<const double> point);

/// The asset's own part of a value for each cell.
template <class Value>
std::vector<Value> part_of(const Asset& asset, std::span<const Value> values) {
  std::vector<Value> part;
  part.reserve(asset.cells.size());
  for (const std::size_t cell : asset.cells) part.push_back(values[cell]);
  return part;
}

}  // namespace gridswarm::decomposition
