#include "host/search/search_problem.hpp"

#include "host/functions/instance.hpp"

namespace gridswarm::search {

int search_dimension(const Problem& problem) {
  const auto* system = std::get_if<Case>(&problem);
  return system != nullptr ? case_dimension(*system) : functions::dimension_of(std::get<Function>(problem));
}

SearchProblem prepare_problem(const Problem& problem, const Settings& settings, const kernels::Description& algorithm) {
  const auto* system = std::get_if<Case>(&problem);
  return system != nullptr ? prepare_case(*system, settings, algorithm) : prepare_function(std::get<Function>(problem));
}

}  // namespace gridswarm::search
