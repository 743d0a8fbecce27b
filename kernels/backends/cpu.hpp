#pragma once

#include "kernels/backends/job.hpp"
#include "kernels/backends/supervisor.hpp"

namespace gridswarm::kernels {

/// Returns the number of threads that it used.
int run_on_cpu(const Job& job, int threads, Supervisor& supervisor);

}  // namespace gridswarm::kernels
