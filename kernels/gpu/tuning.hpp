// Times the candidate schedules on a few generations of a job, and remembers the winner on disk.
#pragma once

#include "kernels/backends/supervisor.hpp"
#include "kernels/gpu/schedule.hpp"

namespace gridswarm::kernels {

class ScheduleTrial {
 public:
  /// For about so many runs on the device at once.
  ScheduleTrial(const Device& device, const Job& job, int runs);

  /// The candidate that won an earlier trial on such a device, of such a job.
  [[nodiscard]] std::optional<ScheduleVariant> remembered(const std::vector<ScheduleVariant>& candidates) const;
  /// That one, or else the winner of a new trial. The first candidate must be the staged one.
  [[nodiscard]] ScheduleVariant fastest(const std::vector<ScheduleVariant>& candidates,
                                        const Supervisor& supervisor) const;

 private:
  const Device& device_;
  const Job& job_;
  int runs_;
  std::string key_;
};

}  // namespace gridswarm::kernels
