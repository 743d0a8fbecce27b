// The rest of `solve`, once the settings are resolved and the problem is prepared.
#pragma once

#include <span>
#include <vector>

#include "host/search/resolved_search.hpp"
#include "host/search/search_problem.hpp"

namespace gridswarm::search {

struct PreparedSearch {
  /// It refers to `whole`.
  static PreparedSearch of(const Problem& whole, const Settings& settings, const limits::Budget& budget = {});

  ResolvedSearch resolved;
  SearchProblem problem;
};

/// Throws InputError. The functions below expect an execution that has passed this.
void check_execution(const Execution& execution);

Result run_search(const ResolvedSearch& resolved, const SearchProblem& problem, const Execution& execution);
/// On CUDA they share the devices at once. They have one time limit and one count of progress.
std::vector<Result> run_searches(std::span<const PreparedSearch> searches, const Execution& execution);

/// `solve`, for a part of the library that needs only the runs.
Result solve_without_prices(const Problem& problem, const Settings& settings, const Execution& execution);

/// Its clock starts now.
limits::Budget budget_of(const Execution& execution);
/// Of work that the budget has cut short.
Ending ending_of(const limits::Budget& budget);

}  // namespace gridswarm::search
