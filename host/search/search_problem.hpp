// A problem made ready for the engine.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "gridswarm/minimize.hpp"
#include "gridswarm/solve.hpp"
#include "host/dispatch/dual_prices.hpp"
#include "host/limits/budget.hpp"
#include "kernels/registry/registry.hpp"

namespace gridswarm::search {

struct SearchProblem {
  std::vector<double> low;
  std::vector<double> high;
  std::vector<double> data;  ///< What the kernel reads: one block without pointers.
  int scratch_rows = 0;
  kernels::ProblemKind kind;  ///< The kernel that reads it.
  /// Fills in a run's solution, objective and verdict from its best point. Called on any thread.
  std::function<void(std::span<const double> point, double kernel_objective, Run& run)> assess_best;
  std::uint32_t blocks = 1;  ///< `data` may be several blocks of one size. Run k reads block k % blocks.
  BatchObjective callback;   ///< The objective, if the host evaluates it: see kernels/backends/lockstep.hpp.
  const OwnFunction* own = nullptr;
  std::vector<double> starting_points;  ///< Settings::start as points of the search, within the box.
  bool is_solved = false;      ///< The start of `auto` cannot be improved, so a run has no generations to make.
  std::optional<double> work;  ///< If that start was hurried: the parameter of `auto` that gives it again.
};

/// Checks the problem, and gives the number of coordinates that an algorithm sees.
int search_dimension(const Problem& problem);

/// The settings are resolved. The result refers to `problem`. Throws OutOfTime if `budget` is cut short too soon.
SearchProblem prepare_problem(const Problem& problem, const Settings& settings, const kernels::Description& algorithm,
                              limits::Budget budget = {});

// These for each kind of problem.
int case_dimension(const Case& system);
kernels::Domain domain_of(const Case& system);
SearchProblem prepare_case(const Case& system, const Settings& settings, const kernels::Description& algorithm,
                           limits::Budget& budget);
/// The rest of `prepare_case`, from a model of one period that has its fallback.
SearchProblem prepare_model(dispatch::PeriodModel model, const Case& system, const Settings& settings,
                            const kernels::Description& algorithm, dispatch::EmissionAtPrice* shared = nullptr);
SearchProblem prepare_function(const Function& function);

}  // namespace gridswarm::search
