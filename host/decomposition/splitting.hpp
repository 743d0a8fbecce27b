// Where to split a node whose mixture is no schedule, or costs less than the schedule at its mean.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "host/decomposition/master.hpp"

namespace gridswarm::decomposition {

/// One child keeps a cell at or under `below`, and the other at or over `above`. Nothing is allowed in between.
struct CellSplit {
  std::size_t cell = 0;
  double below = 0;
  double above = 0;
};

struct MixtureReview {
  std::optional<CellSplit> split;
  double score = 0;        ///< About how much the mixture gains by that cell.
  bool is_allowed = true;  ///< Every mean is an allowed output, and no unit is partly on.
};

MixtureReview review_mixture(const Subproblem& problem, const Assets& assets, const Master& master);

/// Somewhere between two allowed outputs of a cell, if they are far enough apart.
std::optional<CellSplit> split_between(const Subproblem& problem, std::size_t cell, double one, double other);

struct Narrowing {
  std::size_t cell;
  Interval domain;
};

/// The two children, with the more promising one first. In a family, they say how many members lie on each side.
std::array<std::vector<Narrowing>, 2> children_of(const Assets& assets, std::span<const Interval> domains,
                                                  const CellMixtures& mixtures, const CellSplit& split);

}  // namespace gridswarm::decomposition
