// The limits that Linux's control groups put on this process, as Slurm and Docker use them. The machine's own counts of
// cores and memory do not show these, and a process that exceeds the one on memory is killed.
#pragma once

#include <limits>
#include <string>

namespace gridswarm::kernels {

struct CgroupLimits {
  double cores = std::numeric_limits<double>::infinity();
  double memory_bytes = std::numeric_limits<double>::infinity();
};

/// The tightest of the process's own group and those above it, in version 1 or 2. `root` goes before every path.
CgroupLimits read_cgroup_limits(const std::string& root = "");

}  // namespace gridswarm::kernels
