#include "host/search/search_problem.hpp"

#include "host/functions/instance.hpp"
#include "host/search/single_limits.hpp"
#include "host/search/starting_points.hpp"

namespace gridswarm::search {

int search_dimension(const Problem& problem) {
  const auto* system = std::get_if<Case>(&problem);
  return system != nullptr ? case_dimension(*system) : functions::dimension_of(std::get<Function>(problem));
}

SearchProblem prepare_problem(const Problem& problem, const Settings& settings, const kernels::Description& algorithm,
                              limits::Budget budget) {
  const auto* system = std::get_if<Case>(&problem);
  SearchProblem prepared = system != nullptr ? prepare_case(*system, settings, algorithm, budget)
                                             : prepare_function(std::get<Function>(problem));
  if (settings.precision == Precision::kSingle) require_problem_in_singles(problem, prepared);
  add_starting_points(prepared, system, settings);
  return prepared;
}

}  // namespace gridswarm::search
