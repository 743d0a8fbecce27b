// Estimates how long a search would take on the CPU, to tell whether it is worth starting a GPU.
#pragma once

#include "host/search/placement.hpp"
#include "host/search/resolved_search.hpp"
#include "host/search/search_problem.hpp"

namespace gridswarm::search {

/// This takes a few milliseconds. For a search that is plainly long, it gives only a lower bound.
double seconds_on_cpu(const ResolvedSearch& resolved, const SearchProblem& problem, const Placement& placement);
double seconds_on_cpu(const Problem& problem, const Settings& settings, const Placement& placement);

}  // namespace gridswarm::search
