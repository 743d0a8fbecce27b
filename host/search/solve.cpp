#include "gridswarm/solve.hpp"

#include "host/search/run_searches.hpp"

namespace gridswarm {

Result solve(const Problem& problem, const Settings& settings, const Execution& execution) {
  search::check_execution(execution);
  const auto prepared = search::PreparedSearch::of(problem, settings);
  return search::run_search(prepared.resolved, prepared.problem, execution);
}

}  // namespace gridswarm
