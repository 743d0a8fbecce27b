// Simulated annealing on which units are on. A period's cost is that of its best dispatch without ramps, which is
//
//   max over the price of (price * demand + the sum over the running units of min (cost - price * output)).
//
// The sums are kept for a list of prices, so that switching a unit changes a period's cost in a few operations.
#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "host/commitment/rules.hpp"
#include "host/limits/budget.hpp"

namespace gridswarm::commitment {

/// For each period, 1 if a unit is on.
using OnOffPattern = std::vector<char>;

struct SwitchableUnit {
  Commitment rules;
  OnOff before;
  OnOffPattern pattern;  ///< It goes on past the periods that may change.
  OnOffPattern is_out;   ///< As long.
  /// For each period that may change: min (cost - price * output) at each price, or null if it cannot run.
  std::vector<const double*> priced;
  std::vector<double> capacities;  ///< For each such period, what it adds to each requirement.
};

struct CommitmentProblem {
  std::size_t periods = 0;
  std::size_t prices = 0;
  std::size_t requirements = 0;
  double period_hours = 1;
  std::vector<SwitchableUnit> units;
  std::vector<double> others;  ///< For each period and price, the sum without these units.
  std::vector<double> needs;   ///< For each period and requirement, the capacity that these units must have on.
  double typical_price = 1;
  double typical_width = 1;
};

/// The best patterns that meet the requirements, if it finds any. Those that it starts from keep their minimum times.
std::optional<std::vector<OnOffPattern>> anneal(const CommitmentProblem& problem, std::int64_t moves,
                                                std::mt19937_64& random, limits::Budget& budget);

}  // namespace gridswarm::commitment
