// A search as a back end receives it: what to run, in what order, and whom to tell.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "kernels/engine/batch.hpp"

namespace gridswarm::kernels {

struct Step {
  Stage stage;
  Phase phase;
  bool joined = false;  ///< A member may take this step as soon as it has taken the one before.
};

struct Job {
  Batch batch;  ///< For all the runs, with pointers into host memory and no `memory` yet.
  std::size_t problem_bytes = 0;
  std::vector<Step> start;
  std::vector<Step> generation;
  /// Gets the first Layout::result_end doubles of each run that began, on any thread. Runs are placed from 0.
  std::function<void(std::int64_t place, const double* result)> deliver;
};

/// Runs a back end's workers, while the calling thread watches the clock and reports progress.
class Supervisor {
 public:
  using Clock = std::chrono::steady_clock;

  std::optional<Clock::time_point> deadline;
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(std::int64_t generations_done)> on_progress;

  /// Calls `work(0)` to `work(workers - 1)`, each on a thread, and rethrows the first exception once all have ended.
  void run(int workers, const std::function<void(int)>& work);

  [[nodiscard]] bool stopping() const { return stopping_.load(std::memory_order_relaxed); }
  void count(std::int64_t generations) { generations_done_.fetch_add(generations, std::memory_order_relaxed); }

 private:
  void look();

  std::atomic<bool> stopping_ = false;
  alignas(64) std::atomic<std::int64_t> generations_done_ = 0;
};

}  // namespace gridswarm::kernels
