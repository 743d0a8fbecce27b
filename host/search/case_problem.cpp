#include "host/search/search_problem.hpp"

#include <fmt/core.h>

#include "gridswarm/error.hpp"
#include "host/dispatch/anchor.hpp"
#include "host/dispatch/market.hpp"
#include "host/model/plain.hpp"

namespace gridswarm {
namespace {

/// The MW by which the balance and the zones are missed, plus the emission over the cap.
double violation_of(const Assessment& assessment) {
  double total = std::abs(assessment.imbalance);
  for (const Violation& violation : assessment.violations) {
    if (violation.kind != Violation::Kind::kBalance) total += violation.amount;
  }
  return total;
}

}  // namespace

int case_dimension(const Case& system) {
  validate(system);
  if (system.demand.size() > 1) {
    throw InputError(fmt::format(
        "the case has {} periods, and the search handles only one; pick a demand with --demand", system.demand.size()));
  }
  return dispatch::search_dimension(system);
}

SearchProblem prepare_case(const Case& system, const Settings& settings, const kernels::Description& algorithm) {
  dispatch::Model model = dispatch::build_model(system, objective_weights(settings));
  dispatch::add_anchor(model, system);
  return prepare_model(std::move(model), system, settings, algorithm);
}

SearchProblem prepare_model(dispatch::Model model, const Case& system, const Settings& settings,
                            const kernels::Description& algorithm) {
  const ObjectiveWeights weights = objective_weights(settings);
  if (algorithm.domain == kernels::Domain::kDispatch) dispatch::add_market(model);
  const double penalty = settings.penalty.value_or(0);
  model.table.penalty = penalty;

  SearchProblem problem;
  for (const kernels::UnitRow& unit : model.units) {
    problem.low.push_back(unit.low);
    problem.high.push_back(unit.high);
  }
  problem.data = model.pack();
  problem.scratch_rows = model.table.has_loss ? kernels::kLossScratchRows * model.table.units : 0;
  problem.evaluate = [constraints = static_cast<int>(*settings.constraints)](const kernels::Target& target) {
    return target.dispatch(constraints);
  };
  problem.settle = [&system, weights, penalty](std::span<const double> point, double /*kernel_objective*/, Run& run) {
    run.solution = dispatch::to_dispatch(system, point);
    const Assessment assessment = assess(system, run.solution);
    run.feasible = assessment.feasible;
    run.cost = assessment.cost;
    run.loss = assessment.loss;
    run.emission = assessment.emission;
    run.objective = objective_of(weights, assessment) + penalty * violation_of(assessment);
  };
  return problem;
}

}  // namespace gridswarm
