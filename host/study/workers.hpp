// The workers of one process: one for its CPU threads, and one for each of its GPUs. They make batches side by side.
#pragma once

#include <optional>

#include "host/search/placement.hpp"
#include "host/study/schedule.hpp"

namespace gridswarm::study {

/// Where workers get their assignments and leave their batches. Several workers may call it at once.
class Coordinator {
 public:
  virtual ~Coordinator() = default;

  /// Nothing once there is no more to do.
  virtual std::optional<Assignment> assign(const Worker& worker) = 0;
  virtual void receive(std::size_t cell, RunBatch batch) = 0;
};

/// Returns when the coordinator has nothing left, or soon after the execution is interrupted. Its time limit stops only
/// the GPUs. A batch that is cut short is dropped. `execution.on_notice` may be called from any thread.
void make_batches(const Design& design, const search::Placement& placement, const Execution& execution,
                  Coordinator& coordinator);

}  // namespace gridswarm::study
