#include "kernels/backends/cgroup.hpp"

#include <algorithm>
#include <fstream>

namespace gridswarm::kernels {
namespace {

/// A missing file, "max" and -1 all mean that there is no limit.
void tighten(double& limit, double value) {
  if (value > 0) limit = std::min(limit, value);
}

double number_in(const std::string& path) {
  double number = 0;
  std::ifstream(path) >> number;
  return number;
}

void read_version_2(const std::string& folder, CgroupLimits& limits) {
  double quota = 0;
  double period = 0;
  if (std::ifstream(folder + "/cpu.max") >> quota >> period) tighten(limits.cores, quota / period);
  tighten(limits.memory_bytes, number_in(folder + "/memory.max"));
}

void read_cpu_version_1(const std::string& folder, CgroupLimits& limits) {
  const double quota = number_in(folder + "/cpu.cfs_quota_us");
  if (quota > 0) tighten(limits.cores, quota / number_in(folder + "/cpu.cfs_period_us"));
}

}  // namespace

CgroupLimits read_cgroup_limits(const std::string& root) {
  CgroupLimits limits;
  const std::string mount = root + "/sys/fs/cgroup";
  std::ifstream groups(root + "/proc/self/cgroup");
  // Each line is number:controllers:path. Version 2 names no controllers.
  for (std::string number, controllers, path;
       std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    const auto controls = [&](const char* name) { return ("," + controllers + ",").find(name) != std::string::npos; };
    if (path == "/") path.clear();
    // In a container the path may not exist, and the limits are then at the top.
    for (bool more = true; more; path.resize(std::min(path.rfind('/'), path.size()))) {
      if (controllers.empty()) read_version_2(mount + path, limits);
      if (controls(",cpu,")) read_cpu_version_1((mount + "/cpu").append(path), limits);
      if (controls(",memory,")) {
        tighten(limits.memory_bytes, number_in((mount + "/memory").append(path) + "/memory.limit_in_bytes"));
      }
      more = path.find('/') != std::string::npos;
    }
  }
  return limits;
}

}  // namespace gridswarm::kernels
