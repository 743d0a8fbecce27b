// The files are laid out as in the kernel's documentation of control groups, versions 1 and 2.
#include "kernels/backends/cgroup.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>

namespace gridswarm::kernels {
namespace {

CgroupLimits limits_with(const std::string& groups, const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / ("gridswarm-cgroup-" + std::to_string(getpid()));
  const auto put = [](const std::filesystem::path& path, const std::string& text) {
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text << "\n";
  };
  put(root / "proc/self/cgroup", groups);
  for (const auto& [path, text] : files) put(root / "sys/fs/cgroup" / path, text);
  const CgroupLimits limits = read_cgroup_limits(root);
  std::filesystem::remove_all(root);
  return limits;
}

TEST(Cgroup, ReadsAContainerOfVersion2) {
  const CgroupLimits limits = limits_with("0::/", {{"cpu.max", "150000 100000"}, {"memory.max", "536870912"}});
  EXPECT_EQ(limits.cores, 1.5);
  EXPECT_EQ(limits.memory_bytes, 0x1p29);
}

TEST(Cgroup, TakesTheTightestLimitAboveASlurmTask) {
  const CgroupLimits limits =
      limits_with("0::/slurm/job_7/step_0/task_0", {{"slurm/memory.max", "9000"},
                                                    {"slurm/job_7/memory.max", "4000"},
                                                    {"slurm/job_7/step_0/task_0/memory.max", "max"},
                                                    {"slurm/job_7/cpu.max", "max 100000"},
                                                    {"slurm/job_8/memory.max", "1000"}});
  EXPECT_EQ(limits.memory_bytes, 4000);
  EXPECT_TRUE(std::isinf(limits.cores));
}

TEST(Cgroup, ReadsVersion1WhereAContainerHidesThePath) {
  const CgroupLimits limits = limits_with("5:cpuset:/other\n4:cpu,cpuacct:/docker/3f\n3:memory:/docker/3f\n0::/",
                                          {{"cpu/cpu.cfs_quota_us", "200000"},
                                           {"cpu/cpu.cfs_period_us", "50000"},
                                           {"cpu/other/cpu.cfs_quota_us", "50000"},
                                           {"cpu/other/cpu.cfs_period_us", "50000"},
                                           {"memory/memory.limit_in_bytes", "1024"}});
  EXPECT_EQ(limits.cores, 4);
  EXPECT_EQ(limits.memory_bytes, 1024);
}

TEST(Cgroup, FindsNoLimitWhereThereIsNone) {
  for (const char* groups : {"", "nonsense", "0::no-slash", "1:cpu:/"}) {
    const CgroupLimits limits =
        limits_with(groups, {{"cpu/cpu.cfs_quota_us", "-1"}, {"cpu/cpu.cfs_period_us", "100000"}});
    EXPECT_TRUE(std::isinf(limits.cores) && std::isinf(limits.memory_bytes)) << groups;
  }
}

}  // namespace
}  // namespace gridswarm::kernels
