// Where a search runs.
#pragma once

#include "gridswarm/minimize.hpp"
#include "kernels/backends/job.hpp"
#include "kernels/backends/supervisor.hpp"

namespace gridswarm::search {

class Placement {
 public:
  /// Throws InputError for a bad request, and MachineError if CUDA is demanded and absent.
  explicit Placement(const Execution& execution);

  [[nodiscard]] const kernels::Target& target() const { return *target_; }
  /// Also says in `result` where it ran.
  void run(const kernels::Job& job, const BatchObjective* callback, kernels::Supervisor& supervisor,
           Result& result) const;

 private:
  void choose_devices(const Execution& execution);
  void choose_cpu_target(const std::string& name);

  const kernels::Target* target_ = nullptr;
  std::vector<int> devices_;
  std::string device_names_;
  int threads_;
};

}  // namespace gridswarm::search
