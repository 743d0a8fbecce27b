#pragma once

#include <algorithm>
#include <limits>

namespace gridswarm::limits {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// Closed, and empty if `low` exceeds `high`.
struct Interval {
  double low = 0;
  double high = 0;

  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] bool is_empty() const { return low > high; }
  [[nodiscard]] bool holds(double x) const { return low <= x && x <= high; }
  [[nodiscard]] double nearest(double x) const { return std::min(std::max(x, low), high); }
  /// How far x lies outside; not above 0 if it lies within.
  [[nodiscard]] double excess(double x) const { return std::max(low - x, x - high); }
  [[nodiscard]] Interval within(Interval other) const { return {std::max(low, other.low), std::min(high, other.high)}; }
  bool operator==(const Interval&) const = default;
};

inline constexpr Interval kEverything{-kInfinity, kInfinity};

}  // namespace gridswarm::limits
