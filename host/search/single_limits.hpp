// Where single precision cannot be used. Each of these throws InputError, which names the cause.
#pragma once

#include "host/search/resolved_search.hpp"
#include "host/search/search_problem.hpp"

namespace gridswarm::search {

/// The settings have their algorithm.
void require_case_in_singles(const Case& system);
void require_algorithm_in_singles(const Settings& settings);
void require_problem_in_singles(const Problem& problem, const SearchProblem& prepared);
void require_size_in_singles(const kernels::Shape& shape, const kernels::StateSizes& state,
                             int problem_scratch_rows = 0);

}  // namespace gridswarm::search
