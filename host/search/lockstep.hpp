// Runs a search whose objective is the user's callback. The ordinary CPU back end takes one run at a time; here the
// runs advance together, as on CUDA, so that each call gets many points.
#pragma once

#include "gridswarm/minimize.hpp"
#include "kernels/backends/job.hpp"

namespace gridswarm::search {

/// Marks the steps of a job at which the callback is due.
kernels::Stage callback_stage();

/// The job is for a CPU target. Returns the most threads that it used.
int run_in_lockstep(const kernels::Job& job, const kernels::Target& target, const BatchObjective& objective,
                    int threads, const kernels::Supervisor& supervisor);

}  // namespace gridswarm::search
