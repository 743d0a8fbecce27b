// What a proof, or the set-up of a search, may still spend.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <limits>
#include <optional>

namespace gridswarm::limits {

/// Work that is nearly done may go on for this long after its time limit.
inline constexpr double kSecondsOfGrace = 0.4;

/// Ends a set-up that was interrupted or ran out of time. It never leaves the library.
struct OutOfTime : std::exception {};

struct Budget {
  std::int64_t steps = 0;  ///< Spent so far. A step is about the work of pricing one piece of one unit.
  std::int64_t step_limit = std::numeric_limits<std::int64_t>::max();
  double time_limit = std::numeric_limits<double>::infinity();
  const std::atomic<bool>* interrupt = nullptr;
  bool may_hurry = true;  ///< A set-up may do less than usual, to leave time for what follows.
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  /// By an interrupt or the clock. Work that is useless unless it is finished stops only for these.
  [[nodiscard]] bool is_cut_short() const { return (interrupt != nullptr && *interrupt) || seconds() >= time_limit; }

  void require_time(double grace = 0) const {
    if ((interrupt != nullptr && *interrupt) || seconds() >= time_limit + grace) throw OutOfTime();
  }

  /// Why the work must stop, or null.
  [[nodiscard]] const char* exhausted() const {
    if (interrupt != nullptr && *interrupt) return "interrupted";
    if (steps >= step_limit) return "the step limit was reached";
    return seconds() >= time_limit ? "the time limit was reached" : nullptr;
  }
};

/// What a clock leaves of a limit. One that is not positive stays as it is, to be refused.
inline std::optional<double> time_left(std::optional<double> limit, const Budget& clock) {
  return limit > 0 ? std::max(*limit - clock.seconds(), 1e-9) : limit;
}

}  // namespace gridswarm::limits
