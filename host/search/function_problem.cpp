#include <algorithm>

#include "host/functions/compile.hpp"
#include "host/functions/plain.hpp"
#include "host/search/search_problem.hpp"

namespace gridswarm::search {

SearchProblem prepare_function(const Function& function) {
  functions::Instance instance = functions::instantiate(function);
  functions::Compiled compiled = functions::compile(instance);
  SearchProblem problem{instance.low, instance.high, std::move(compiled.block), compiled.scratch_rows};
  problem.kind = &kernels::problem_kind("function");
  problem.assess_best = [instance = std::move(instance)](std::span<const double> point, double kernel_objective,
                                                         Run& run) {
    run.solution.assign(point.begin(), point.end());
    run.feasible = true;
    run.objective = functions::plain_value(instance, point);
    // The papers report the best value seen, with the noise that was drawn for it.
    if (instance.definition->is_noisy()) run.objective = std::clamp(kernel_objective, run.objective, run.objective + 1);
  };
  return problem;
}

}  // namespace gridswarm::search
