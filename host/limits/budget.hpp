// What a proof, or the set-up of a search, may still spend.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>

namespace gridswarm::limits {

struct Budget {
  std::int64_t steps = 0;  ///< Spent so far. A step is about the work of pricing one piece of one unit.
  std::int64_t step_limit = std::numeric_limits<std::int64_t>::max();
  double time_limit = std::numeric_limits<double>::infinity();
  const std::atomic<bool>* interrupt = nullptr;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  /// Why the work must stop, or null.
  [[nodiscard]] const char* exhausted() const {
    if (interrupt != nullptr && *interrupt) return "interrupted";
    if (steps >= step_limit) return "the step limit was reached";
    return seconds() >= time_limit ? "the time limit was reached" : nullptr;
  }
};

}  // namespace gridswarm::limits
