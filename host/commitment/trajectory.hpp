// The cheapest way for one unit through the periods, by dynamic programming. In each period it is off, or runs at one
// of some levels of output. It keeps its ramps and its minimum times, and pays for its starts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "host/commitment/rules.hpp"

namespace gridswarm::commitment {

/// Some consecutive levels, both ends included.
struct LevelRange {
  int first = 0;
  int last = 0;
};

struct TrajectoryPeriod {
  bool may_be_off = false;
  bool is_out = false;  ///< An outage may cut a minimum time on short.
  bool keeps_ramps = true;
};

class TrajectoryProgramme {
 public:
  static constexpr int kOff = -1;

  /// `sources` holds, for each level, those from which the ramps reach it. Without `before`, the past is whatever
  /// suits.
  TrajectoryProgramme(const Commitment& rules, double period_hours, std::optional<OnOff> before,
                      std::vector<TrajectoryPeriod> periods, std::vector<LevelRange> sources);

  /// Returns the least cost, or infinity. `path` gets the level in each period, or kOff.
  double solve(std::vector<int>& path);
  /// After an infinite cost: the first period that the unit cannot get through.
  [[nodiscard]] std::size_t dead_end() const;
  [[nodiscard]] std::int64_t states() const { return std::ssize(values_); }

  /// Period after period, what each level costs more than being off. Infinite where the unit may not run so.
  std::vector<double> costs;

 private:
  /// The cheapest way to be off just before some period: by a stop, or by having been off from the beginning.
  struct Rest {
    double cost;
    std::optional<std::size_t> stop;
  };
  struct State {
    double cost;
    int wait;
    int level;
  };

  /// The least cost of running in period t at each level, with `wait` more periods before the unit may stop.
  [[nodiscard]] double* values(std::size_t t, int wait) { return &values_[(t * waits_ + wait) * levels_]; }
  [[nodiscard]] Rest cheapest_rest(std::size_t t, bool starts) const;
  State cheapest_state(std::size_t t, LevelRange waits, LevelRange levels);
  void advance(std::size_t t);
  void reach(const double* from, bool keeps_ramps, double* to);
  void trace_back(std::size_t end, State state, std::vector<int>& path);

  Commitment rules_;
  double period_hours_;
  std::optional<OnOff> before_;
  std::vector<TrajectoryPeriod> periods_;
  std::vector<LevelRange> sources_;
  int levels_;
  int waits_;
  int first_wait_;  ///< The periods for which the unit must stay as it was before.
  std::size_t least_rest_;
  std::vector<double> start_costs_;  ///< After each number of periods off.

  std::vector<double> values_;
  std::vector<State> stops_;  ///< For each period, the cheapest state before it from which the unit may stop.
  std::vector<Rest> starts_;
  std::vector<double> merged_;
  std::vector<int> queue_;
};

}  // namespace gridswarm::commitment
