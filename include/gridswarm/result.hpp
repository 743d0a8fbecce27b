// What can be worked out from a finished search: how far it may be from the optimum, and what to tell its user.
#pragma once

#include <optional>
#include <vector>

#include "gridswarm/error.hpp"
#include "gridswarm/front.hpp"
#include "gridswarm/prove.hpp"
#include "gridswarm/solve.hpp"

namespace gridswarm {

struct OptimalityGap {
  std::optional<double> lower_bound;  ///< No feasible dispatch has a smaller objective.
  std::optional<double> gap;          ///< The best run's objective, without any penalty, minus the bound.
  std::optional<Proof> cheaper;       ///< Set if the cost was minimised, and the proof's dispatch beats the best run.
};

/// Proves a bound on the objective that `result` minimised. The work is fixed, a fraction of a second, so the same
/// result always gets the same bound. There is none for a function, an interrupted search or a very large case.
OptimalityGap optimality_gap(const Problem& problem, const Result& result);
/// The same, but it stops for the interrupt, and soon after the time limit, which counts from this call.
OptimalityGap optimality_gap(const Problem& problem, const Result& result, const Execution& execution);

/// Under Constraints::kPenalty, the statistics of all runs, feasible or not, as papers report them. Otherwise nothing.
std::optional<Summary> penalised_summary(const Result& result);
/// The statistics of the feasible runs' objectives minus the function's known minimum.
std::optional<Summary> error_summary(const Function& function, const Result& result);

/// What a user should be told beside the numbers, such as that the time ran out or that no run was feasible.
std::vector<Notice> caveats(const Result& result);
std::vector<Notice> caveats(const Front& front);

}  // namespace gridswarm
