// A search from the moment that a back end can take its job until its result is complete.
#pragma once

#include "host/search/job_builder.hpp"

namespace gridswarm::search {

class PendingSearch {
 public:
  /// It refers to `problem`. Throws MachineError if the results would not fit the memory.
  PendingSearch(const ResolvedSearch& resolved, const SearchProblem& problem, const kernels::Target& target,
                int curve_points);

  /// Each run that it delivers is judged by the plain evaluator, and kept.
  [[nodiscard]] const kernels::Job& job() { return builder_.job(); }
  /// Once the back end has done with the job. If runs are missing or short, the result's ending is `if_cut_short`. The
  /// caller says where the search ran, and for how long.
  Result finish(Ending if_cut_short);

 private:
  JobBuilder builder_;
  std::int64_t evaluations_of_a_run_;
  Result result_;
};

}  // namespace gridswarm::search
